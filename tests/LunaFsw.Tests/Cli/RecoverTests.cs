using LunaFsw.Telemetry.Mcap;
using LunaFsw.Tests.Telemetry.Mcap;

namespace LunaFsw.Tests.Cli;

public sealed class RecoverTests : IDisposable
{
    private readonly ScratchFolder scratch = new();

    private string Log => scratch.PathOf("flight.mcap");

    private string Recovered => scratch.PathOf("whole.mcap");

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void A_cut_log_is_made_whole_and_keeps_a_note_of_its_loss()
    {
        var lastWhole = SampleLog.MessageEnds[8];
        File.WriteAllBytes(Log, SampleLog.Bytes[..(lastWhole + 5)]);

        var run = LunaRun.Of("recover", Log, "--out", Recovered, "--json");

        Assert.Equal((0, 9), (run.ExitCode, run.Json.GetProperty("messages").GetInt32()));
        var loss = Assert.Single(run.Json.GetProperty("losses").EnumerateArray());
        Assert.Equal((lastWhole, 4.5), (loss.GetProperty("start_byte").GetInt32(), loss.GetProperty("after_s").GetDouble()));
        var read = Reading.Of(File.ReadAllBytes(Recovered));
        Assert.Empty(read.Losses);
        Assert.Equal(SampleLog.Messages[..9], read.Messages);
        Assert.Single(read.Others.OfType<McapAttachment>());
        Assert.Contains("after 4.500 s: the log is cut off", read.Others.OfType<McapMetadata>().Last().Values["loss_1"]);
    }

    [Fact]
    public void A_sound_log_is_said_to_be_so()
    {
        File.WriteAllBytes(Log, SampleLog.Bytes);

        Assert.Equal($"recovered 24 messages into {Recovered}\nnothing was lost\n", LunaRun.Of("recover", Log, "--out", Recovered).Output);
    }

    [Fact]
    public void No_file_is_replaced()
    {
        File.WriteAllBytes(Log, SampleLog.Bytes[..500]);
        scratch.Write("whole.mcap", "precious");

        LunaRun.Of("recover", Log, "--out", Log).AssertBadInput("exists already");
        LunaRun.Of("recover", Log, "--out", Recovered).AssertBadInput("exists already");

        Assert.Equal(SampleLog.Bytes[..500], File.ReadAllBytes(Log));
        Assert.Equal("precious", scratch.Read("whole.mcap"));
    }

    [Fact]
    public void Bad_input_is_named_and_leaves_no_file()
    {
        var compressed = new RecordBuffer().Raw(SampleLog.Bytes.AsSpan(0, SampleLog.Chunks[1].Start));
        compressed.Begin(Opcode.Chunk).U64(0).U64(0).U64(100).U32(0).Text("lz4").U64(1).U8(1).End();

        LunaRun.Of("recover", Log, "--out", Recovered).AssertBadInput("no such file");
        LunaRun.Of("recover", scratch.Root, "--out", Recovered).AssertBadInput("is a folder");
        File.WriteAllBytes(Log, compressed.Written);
        LunaRun.Of("recover", Log).AssertBadInput("--out");
        LunaRun.Of("recover", Log, "--out", Recovered).AssertBadInput("compressed with 'lz4'");
        LunaRun.Of("recover", Log, "--out", Path.Join(Log, "x.mcap")).AssertBadInput("cannot write there");

        Assert.Equal([Log], Directory.GetFileSystemEntries(scratch.Root));
    }
}
