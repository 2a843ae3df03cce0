using LunaFsw.Telemetry.Mcap;

namespace LunaFsw.Tests.Telemetry.Mcap;

public sealed class DamageTests
{
    private static readonly byte[] Log = SampleLog.Bytes;

    [Fact]
    public void A_cut_at_any_byte_leaves_every_whole_message_before_it()
    {
        for (var cut = 1; cut < Log.Length; cut++)
        {
            var read = Reading.Of(Log[..cut]);

            Assert.Equal(SampleLog.EndingBy(cut), read.Messages);
            var loss = Assert.Single(read.Losses);
            Assert.Contains("cut off", loss.Cause);
            Assert.Equal((cut, read.Messages.LastOrDefault()?.TimeNs), (loss.EndByte, loss.AfterNs));
        }
    }

    [Fact]
    public void A_cut_after_the_definitions_leaves_them_all() =>
        Assert.Equal(5, Reading.Of(Log[..SampleLog.Chunks[0].Start]).Others.Count);

    [Theory]
    [InlineData(100)]
    [InlineData(70_000)]
    public void Zeros_after_any_cut_never_complete_a_message(int zeros)
    {
        for (var cut = 1; cut <= Log.Length; cut++)
        {
            var read = Reading.Of([.. Log[..cut], .. new byte[zeros]]);

            // A last message that ends in zeros of its own cannot be told from one that the padding filled out.
            // Its chunk's checksum settles that, if the chunk lacks nothing else.
            var sure = Log.AsSpan(0, cut).LastIndexOfAnyExcept((byte)0) + 1;
            var wholeChunks = SampleLog.Chunks.Where(chunk => chunk.End > sure && Log[sure..chunk.End].All(value => value == 0));
            Assert.Equal(SampleLog.EndingBy(wholeChunks.Select(chunk => chunk.End).FirstOrDefault(sure)), read.Messages);
            Assert.Contains("zeros", Assert.Single(read.Losses).Cause);
        }
    }

    [Fact]
    public void Any_flipped_bit_is_reported_and_costs_at_most_its_chunk()
    {
        for (var bit = 0; bit < 8 * Log.Length; bit++)
        {
            var damaged = Log.ToArray();
            damaged[bit / 8] ^= (byte)(1 << (bit % 8));

            AssertOnlyTouchedChunksAreLost(Reading.Of(damaged), bit / 8, (bit / 8) + 1);
        }
    }

    [Theory]
    [InlineData(0x00)]
    [InlineData(0x06)]
    [InlineData(0xFF)]
    public void Any_overwritten_span_costs_only_the_chunks_it_touches(byte filler)
    {
        const int SpanBytes = 150;
        for (var start = 0; start < SampleLog.Chunks[^1].Start; start++)
        {
            var damaged = Log.ToArray();
            damaged.AsSpan(start, SpanBytes).Fill(filler);

            AssertOnlyTouchedChunksAreLost(Reading.Of(damaged), start, start + SpanBytes);
        }
    }

    [Fact]
    public void A_lost_chunk_is_placed_in_the_file_and_in_time()
    {
        var (start, end) = SampleLog.Chunks[1];
        var damaged = Log.ToArray();
        damaged[end - 1] ^= 1;

        var read = Reading.Of(damaged);

        Assert.Equal(SampleLog.InChunksClearOf(start, end), read.Messages);
        Assert.Equal(
            $"bytes {start} to {end}, between 3.000 s and 6.500 s: a damaged chunk of messages, whose checksum is wrong",
            $"{Assert.Single(read.Losses)}");
    }

    [Fact]
    public void A_log_both_damaged_and_cut_gives_the_rest()
    {
        var damaged = Log[..SampleLog.MessageEnds[20]];
        damaged[SampleLog.Chunks[1].Start + 3] ^= 1;

        var read = Reading.Of(damaged);

        Assert.Equal([.. SampleLog.Messages[..6], .. SampleLog.Messages[12..21]], read.Messages);
        Assert.Equal(2, read.Losses.Count);
        Assert.Contains("without their checksum", read.Losses[1].Cause);
    }

    [Fact]
    public void A_damaged_attachment_is_withheld()
    {
        var damaged = Log.ToArray();
        damaged[Log.AsSpan().IndexOf("name = 'x'"u8)] ^= 1;

        var read = Reading.Of(damaged);

        Assert.Empty(read.Others.OfType<McapAttachment>());
        Assert.Contains("attachment", Assert.Single(read.Losses).Cause);
    }

    private static void AssertOnlyTouchedChunksAreLost(Reading read, int start, int end)
    {
        Assert.True(read.Losses.Count > 0, $"Damage at byte {start} went unreported.");
        Assert.Empty(SampleLog.InChunksClearOf(start, end).Except(read.Messages));
        Assert.Equal(SampleLog.Messages.Intersect(read.Messages), read.Messages);
    }
}
