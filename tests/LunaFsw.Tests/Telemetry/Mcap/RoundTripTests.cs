using LunaFsw.Missions;
using LunaFsw.Telemetry.Mcap;

namespace LunaFsw.Tests.Telemetry.Mcap;

public sealed class RoundTripTests
{
    [Fact]
    public void What_is_written_is_read_with_no_loss()
    {
        var read = Reading.Of(SampleLog.Bytes);

        Assert.Empty(read.Losses);
        Assert.Equal(SampleLog.Messages, read.Messages);
        var schema = Assert.Single(read.Others.OfType<McapSchema>());
        Assert.Equal(("Sample", "protobuf", "010203"), (schema.Name, schema.Encoding, Convert.ToHexString(schema.Data)));
        Assert.Equal([new(1, schema, "/imu", "protobuf"), new(2, schema, "/vélves", "protobuf")], read.Others.OfType<McapChannel>());
        var metadata = Assert.Single(read.Others.OfType<McapMetadata>());
        Assert.Equal(("software", "1.0", ""), (metadata.Name, metadata.Values["version"], metadata.Values["empty"]));
        var attachment = Assert.Single(read.Others.OfType<McapAttachment>());
        Assert.Equal(("mission.toml", "application/toml"), (attachment.Name, attachment.MediaType));
        Assert.Equal("name = 'x'"u8, attachment.Data);
    }

    [Fact]
    public void Writing_allocates_nothing_even_past_the_end_of_the_index()
    {
        using var file = new MemoryStream(16 << 20);
        var writer = new McapWriter(file, "test", indexBytes: 1000);
        var channel = writer.AddChannel(0, "/a", "raw");
        WriteMany(writer, channel, 1000);
        Assert.True(writer.IsIndexed);

        var before = GC.GetAllocatedBytesForCurrentThread();
        WriteMany(writer, channel, 200_000);
        var allocated = GC.GetAllocatedBytesForCurrentThread() - before;
        writer.Finish();

        Assert.Equal((0, false), (allocated, writer.IsIndexed));
        var read = Reading.Of(file.ToArray());
        Assert.Equal((201_000, 0), (read.Messages.Count, read.Losses.Count));
    }

    [Fact]
    public void Reading_allocates_nothing_for_a_message()
    {
        var file = new MemoryStream();
        var writer = new McapWriter(file, "test");
        WriteMany(writer, writer.AddChannel(0, "/a", "raw"), 200_000);
        writer.Finish();
        using var reader = new McapReader(file, "test.mcap");

        var (before, records) = (GC.GetAllocatedBytesForCurrentThread(), 0);
        while (reader.Read())
        {
            records++;
        }

        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 2 * ChunkBuilder.CapacityBytes);
        Assert.Equal(1 + 200_000, records);
    }

    [Fact]
    public void A_message_larger_than_a_chunk_and_the_latest_time_are_kept()
    {
        using var file = new MemoryStream();
        var writer = new McapWriter(file, "test");
        var channel = writer.AddChannel(0, "/a", "raw");
        writer.WriteMessage(channel, ulong.MaxValue, new byte[ChunkBuilder.CapacityBytes + 1]);
        writer.WriteMessage(channel, 0, [7]);
        writer.Finish();

        var read = Reading.Of(file.ToArray()).Messages.Select(message => (message.TimeNs, message.Hex.Length / 2));

        Assert.Equal([(ulong.MaxValue, ChunkBuilder.CapacityBytes + 1), (0, 1)], read);
    }

    [Fact]
    public void A_writer_refuses_an_unknown_channel_and_anything_after_the_end()
    {
        var writer = new McapWriter(Stream.Null, "test");
        var channel = writer.AddChannel(0, "/a", "raw");

        Assert.Throws<ArgumentOutOfRangeException>(() => writer.WriteMessage(2, 0, []));
        writer.Finish();
        Assert.Throws<ObjectDisposedException>(() => writer.WriteMessage(channel, 0, []));
    }

    [Theory]
    [InlineData("", "test.mcap: is empty")]
    [InlineData("\0\0\0\0", "test.mcap: holds nothing but zeros")]
    [InlineData("t_s,valve,open\n0.001,main,1\n", "test.mcap: is not an MCAP file")]
    public void What_is_no_log_is_named(string content, string error) =>
        Assert.StartsWith(error, Assert.Throws<InputException>(() => Reading.Of(System.Text.Encoding.UTF8.GetBytes(content))).Message);

    [Fact]
    public void A_compressed_log_is_refused_by_the_name_of_its_compression()
    {
        var file = new RecordBuffer().Raw(McapFormat.Magic);
        file.Begin(Opcode.Chunk).U64(0).U64(0).U64(100).U32(0).Text("zstd").U64(3).Raw([1, 2, 3]).End();

        Assert.Contains("compressed with 'zstd'", Assert.Throws<InputException>(() => Reading.Of(file.Written.ToArray())).Message);
    }

    private static void WriteMany(McapWriter writer, ushort channel, int count)
    {
        for (var i = 1; i <= count; i++)
        {
            writer.WriteMessage(channel, (ulong)i, "12345678"u8);
            if (i % 10_000 == 0 || i == count)
            {
                writer.Flush();
            }
        }
    }
}
