using LunaFsw.Signals;
using LunaFsw.Telemetry.Dictionary;
using LunaFsw.Telemetry.Log;
using LunaFsw.Telemetry.Mcap;
using LunaFsw.Telemetry.Protobuf;
using LunaFsw.Tests.Cli;
using LunaFsw.Tests.Telemetry.Recording;

namespace LunaFsw.Tests.Telemetry;

/// <summary>format-1.mcap is a simulated hop of 3 m, thinned to a few samples a second and 200 frames. Never make it anew.</summary>
public sealed class LogFormatTests : IDisposable
{
    private static readonly string Format1 = Path.Join(Examples.RepositoryRoot, "tests", "LunaFsw.Tests", "Telemetry", "format-1.mcap");

    private static readonly ulong[] OddBits =
    [
        0, 200, 1UL << 31, long.MaxValue, 1UL << 63, ulong.MaxValue,
        .. new[] { double.NaN, double.NegativeInfinity, double.MaxValue, -9e8, double.Epsilon }.Select(BitConverter.DoubleToUInt64Bits),
    ];

    private readonly ScratchFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void A_log_of_format_1_still_reads_exports_and_reports_whole()
    {
        var export = LunaRun.Of("export", Format1, "--out", _folder.Root);
        var report = LunaRun.Of("report", Format1, "--out", _folder.PathOf("page.html"));

        Assert.Equal((0, "", 0, ""), (export.ExitCode, export.Error, report.ExitCode, report.Error));
        Assert.Contains("inputs.csv: 200 rows", export.Output);
        Assert.Contains("<b>landed</b>", _folder.Read("page.html"));
        var bytes = File.ReadAllBytes(Format1);
        var launch = Assert.Single(LoggedFlight.Read(bytes, Channels.Inputs), frame => frame.Command == FlightCommand.Launch);
        Assert.Equal(6_000_000, launch.TimeUs);
        Assert.Equal(1.62, launch.Imu.SpecificForceMps2.Z, 0.1);
        Assert.Equal(3, LoggedFlight.Read(bytes, Channels.Estimate).Max(status => status.PositionM.Z), 2.0);
    }

    [Fact]
    public void A_log_of_format_1_replays_all_the_frames_that_it_has()
    {
        var replay = LunaRun.Of("replay", Format1, "--json");

        Assert.Equal((1, 200), (replay.ExitCode, replay.Json.GetProperty("frames").GetInt32()));
        Assert.Contains("gap at frame 0", replay.Error);
    }

    [Fact]
    public void Every_field_of_format_1_keeps_its_name_number_and_type()
    {
        using var log = McapReader.Open(Format1);
        var channels = Channels.All(Examples.ReferenceSortie.Vehicle.ValveNames).ToDictionary(ProtoSchema.FullNameOf);
        var compared = 0;
        while (log.Read())
        {
            if (log.Kind == McapRecordKind.Schema)
            {
                Assert.Subset(FieldsOf(ProtoSchema.DescriptorSet(channels[log.Schema.Name])), FieldsOf(log.Schema.Data));
                compared += FieldsOf(log.Schema.Data).Count;
            }
        }

        Assert.InRange(compared, 100, 200);
    }

    [Theory]
    [InlineData("report")]
    [InlineData("replay")]
    public void A_newer_format_is_refused(string command)
    {
        var newer = EditedLog.Of(File.ReadAllBytes(Format1), header: new() { [LogFormat.FormatVersionKey] = "2" });
        File.WriteAllBytes(_folder.PathOf("newer.mcap"), newer);

        LunaRun.Of(command, _folder.PathOf("newer.mcap")).AssertBadInput("has log format 2, and this release reads up to format 1");
    }

    [Fact]
    public void Odd_messages_are_reported_exported_and_replayed_without_a_crash()
    {
        const ulong FirstFramesNs = 1_500_000_000;
        var start = EditedLog.Of(LoggedFlight.Hop.Bytes, message => message.LogTimeNs < FirstFramesNs ? message.Data.ToArray() : null);
        var log = _folder.PathOf("odd.mcap");
        for (var seed = 0; seed < 16; seed++)
        {
            var (random, share) = (new Random(seed), seed % 4 < 2 ? 0.03 : 0.7);
            File.WriteAllBytes(log, EditedLog.Of(
                seed % 2 == 0 ? File.ReadAllBytes(Format1) : start,
                message => random.NextDouble() < share ? Mutated(message.Data.ToArray(), random) : message.Data.ToArray()));

            Assert.Equal(0, LunaRun.Of("report", log).ExitCode);
            Assert.Equal(0, LunaRun.Of("export", log, "--out", _folder.Root).ExitCode);
            Assert.Equal(1, LunaRun.Of("replay", log, "--json").ExitCode);
        }
    }

    /// <summary>In protobuf the last value of a field wins, so one put at the end replaces it, or adds an unknown field.</summary>
    private static byte[]? Mutated(byte[] message, Random random)
    {
        var extra = new ProtoWriter(new byte[32]);
        var bits = OddBits[random.Next(OddBits.Length)];
        switch (random.Next(8))
        {
            case 0:
                return null;
            case 1:
                return message[..random.Next(message.Length + 1)];
            case 2 or 3:
                extra.Varint(random.Next(1, 5), bits);
                break;
            default:
                extra.Fixed64(random.Next(2, 30), bits);
                break;
        }

        return [.. message, .. extra.Written];
    }

    /// <summary>Each field's descriptor: set, file, message, field.</summary>
    private static HashSet<string> FieldsOf(byte[] descriptorSet) =>
        [.. Nested(descriptorSet, 1).SelectMany(file => Nested(file, 4)).SelectMany(type => Nested(type, 2)).Select(Convert.ToHexString)];

    private static List<byte[]> Nested(byte[] message, ulong wanted)
    {
        List<byte[]> found = [];
        for (var reader = new ProtoReader(message); reader.TryRead(out var number, out _, out var length);)
        {
            if (number == wanted)
            {
                found.Add(message[^(reader.BytesLeft + (int)length)..^reader.BytesLeft]);
            }
        }

        return found;
    }
}
