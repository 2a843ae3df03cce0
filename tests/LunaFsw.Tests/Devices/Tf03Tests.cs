using CsCheck;
using LunaFsw.Devices;
using LunaFsw.Signals;

namespace LunaFsw.Tests.Devices;

public sealed class Tf03Tests
{
    private const int FrameBytes = 9;

    /// <summary>Often with the header's byte in the distance or the strength, where it can mislead.</summary>
    private static readonly Gen<(int Cm, int Strength)> Readings = Gen.Select(
        Gen.OneOf(Gen.Int[1, 17_999], Gen.Int[0, 69].Select(high => high << 8 | 0x59)),
        Gen.OneOf(Gen.Int[0, 3500], Gen.Const(0x5959), Gen.Const(0x59)));

    private static readonly Gen<(int Cm, int Strength)> PlainReadings =
        Readings.Where(reading => !Encode([reading]).AsSpan(2).Contains((byte)0x59));

    [Theory]
    [InlineData("59 59 C8 32 64 00 00 00 10", nameof(RangeStatus.Valid), 130)]
    [InlineData("59 59 4F 46 00 00 00 00 47", nameof(RangeStatus.Valid), 179.99)]
    [InlineData("59 59 50 46 00 00 00 00 48", nameof(RangeStatus.NoReturn), 0)]
    [InlineData("59 59 00 80 00 00 00 00 32", nameof(RangeStatus.NoReturn), 0)]
    [InlineData("59 59 00 00 00 00 00 00 B2", nameof(RangeStatus.NoReturn), 0)]
    [InlineData("59 59 C8 32 64 00 00 00 11", nameof(RangeStatus.Missing), 0)]
    [InlineData("59 59 C8 32 64 00 00 00", nameof(RangeStatus.Missing), 0)]
    public void Frames_read_as_documented(string hex, string status, double rangeM)
    {
        var sample = new Tf03(new MemoryStream(Convert.FromHexString(hex.Replace(" ", "")))).Read();
        Assert.Equal((status, rangeM), (sample.Status.ToString(), sample.RangeM));
    }

    [Theory]
    [InlineData(nameof(BenewakeModel.TfLuna), 250, 100, true)]
    [InlineData(nameof(BenewakeModel.TfLuna), 250, 99, false)]
    [InlineData(nameof(BenewakeModel.TfLuna), 250, 65535, false)]
    [InlineData(nameof(BenewakeModel.TfLuna), 800, 65534, true)]
    [InlineData(nameof(BenewakeModel.TfLuna), 801, 500, false)]
    [InlineData(nameof(BenewakeModel.TfMini), 1199, 100, true)]
    [InlineData(nameof(BenewakeModel.TfMini), 1200, 500, false)]
    [InlineData(nameof(BenewakeModel.TfMini), 250, 99, false)]
    [InlineData(nameof(BenewakeModel.TfMini), 250, 65535, false)]
    [InlineData(nameof(BenewakeModel.TfMini), 65532, 500, false)]
    [InlineData(nameof(BenewakeModel.Tf03), 13_000, 0, true)]
    public void A_distance_counts_within_the_models_reach_and_by_its_strength_rule(string model, int cm, int strength, bool counts) =>
        Assert.Equal(
            counts ? Sample((cm, strength)) : new(RangeStatus.NoReturn, 0),
            new Tf03(new MemoryStream(Encode([(cm, strength)])), Enum.Parse<BenewakeModel>(model)).Read());

    [Fact]
    public void However_the_bytes_are_chunked_each_read_gives_the_newest_whole_frame() =>
        Gen.Select(Readings.Array[12], Gen.Int[0, 25].Array[30], Gen.Int[1, 12]).Check(run =>
        {
            var (readings, chunks, bytesPerCall) = run;
            var port = new Port(Encode(readings)) { BytesPerCall = bytesPerCall };
            var tf03 = new Tf03(port);
            foreach (var chunk in chunks)
            {
                var framesBefore = port.Arrived / FrameBytes;
                port.Arrived = Math.Min(port.Arrived + chunk, readings.Length * FrameBytes);
                var frames = port.Arrived / FrameBytes;
                Assert.Equal(frames > framesBefore ? Sample(readings[frames - 1]) : default, tf03.Read());
            }

            Assert.Equal(0, tf03.BadFrames);
        });

    [Fact]
    public void Where_no_data_looks_like_a_header_a_corrupt_byte_costs_its_own_frame_and_no_other() =>
        Gen.Select(PlainReadings.Array[5], Gen.Int[0, FrameBytes - 1], Gen.Byte[1, 255]).Check(run =>
        {
            var (readings, at, flips) = run;
            var bytes = Encode(readings);
            bytes[2 * FrameBytes + at] ^= flips;
            var parser = new Tf03Parser();
            var found = Parse(parser, bytes);

            Assert.Equal(readings.Where((_, frame) => frame != 2).Select(Sample), found);
            Assert.Equal(1, parser.BadFrames);
        }, count: 1000);

    [Fact]
    public void After_any_corrupt_byte_the_parser_is_back_in_step_by_the_second_frame() =>
        Gen.Select(Readings.Array[5], Gen.Int[0, FrameBytes - 1], Gen.Byte[1, 255]).Check(run =>
        {
            var (readings, at, flips) = run;
            var bytes = Encode(readings);
            bytes[FrameBytes + at] ^= flips;
            Assert.Equal(readings[3..].Select(Sample), Parse(new(), bytes)[^2..]);
        }, count: 1000);

    [Fact]
    public void After_dropped_bytes_the_parser_is_back_in_step_by_the_second_frame() =>
        Gen.Select(Readings.Array[7], Gen.Int[0, FrameBytes - 1], Gen.Int[1, FrameBytes - 1]).Check(run =>
        {
            var (readings, at, count) = run;
            var bytes = Encode(readings).ToList();
            bytes.RemoveRange(FrameBytes + at, count);
            var found = Parse(new(), bytes);

            Assert.Equal(Sample(readings[0]), found[0]);
            Assert.Equal(readings[4..].Select(Sample), found[^3..]);
            Assert.InRange(found.Count, 4, 7);
        }, count: 1000);

    [Fact]
    public void After_any_noise_the_parser_is_back_in_step_by_the_second_frame() =>
        Gen.Select(Gen.OneOf(Gen.Byte, Gen.Const((byte)0x59)).Array[0, 40], Readings.Array[4]).Check(run =>
        {
            var (noise, readings) = run;
            Assert.Equal(readings[1..].Select(Sample), Parse(new(), [.. noise, .. Encode(readings)])[^3..]);
        }, count: 1000);

    [Fact]
    public void A_backlog_is_drained_a_bounded_part_at_a_time_and_only_its_newest_frame_is_given()
    {
        var port = new MemoryStream(Encode(Enumerable.Range(1, 100).Select(cm => (cm, 100))));
        var tf03 = new Tf03(port);
        Assert.Equal((default, Tf03.MaxBytesPerRead), (tf03.Read(), port.Position));
        Assert.Equal(new(RangeStatus.Valid, 1), tf03.Read());
    }

    [Fact]
    public void An_unplugged_port_is_a_silent_sensor() =>
        Assert.Equal(default, new Tf03(new Port(Encode([(100, 100)])) { Arrived = FrameBytes, Unplugged = true }).Read());

    private static RangeSample Sample((int Cm, int Strength) reading) => new(RangeStatus.Valid, reading.Cm / 100.0);

    private static byte[] Encode(IEnumerable<(int Cm, int Strength)> readings) => [.. readings.SelectMany(reading =>
    {
        int[] frame = [0x59, 0x59, reading.Cm & 0xFF, reading.Cm >> 8, reading.Strength & 0xFF, reading.Strength >> 8, 0, 0];
        return frame.Append(frame.Sum()).Select(value => (byte)value);
    })];

    private static List<RangeSample> Parse(Tf03Parser parser, IEnumerable<byte> bytes) =>
        [.. bytes.Select(next => parser.Push(next, out var sample) ? sample : default).Where(sample => sample != default)];

    private sealed class Port(byte[] bytes) : MemoryStream(bytes)
    {
        public int Arrived { get; set; }

        public int BytesPerCall { get; init; } = int.MaxValue;

        public bool Unplugged { get; init; }

        public override int Read(Span<byte> buffer) => Unplugged
            ? throw new IOException("unplugged")
            : base.Read(buffer[..Math.Min(Math.Min(buffer.Length, BytesPerCall), Arrived - (int)Position)]);
    }
}
