using System.Buffers.Binary;
using LunaFsw.Missions;
using LunaFsw.Telemetry.Mcap;

namespace LunaFsw.Tests.Telemetry.Mcap;

public sealed class FuzzTests
{
    private static readonly ulong[] Lies = [0, 1, 4096, 15 << 20, int.MaxValue, uint.MaxValue, long.MaxValue, ulong.MaxValue - 8];

    [Fact]
    public void A_mutated_log_is_read_with_bounded_work_and_memory()
    {
        var random = new Random(20261221);
        var readable = 0;
        for (var run = 0; run < 20_000; run++)
        {
            var log = Enumerable.Range(0, random.Next(1, 6)).Aggregate(SampleLog.Bytes, (bytes, _) => Mutate(bytes, random));
            try
            {
                ReadWithinBounds(log);
                readable++;
            }
            catch (InputException refusal)
            {
                Assert.Matches("is not an MCAP file|nothing but zeros", refusal.Message);
            }
        }

        Assert.InRange(readable, 19_000, 20_000);
    }

    [Fact]
    public void Whatever_is_recovered_from_a_mutated_log_is_a_sound_log()
    {
        var random = new Random(7);
        for (var run = 0; run < 300; run++)
        {
            byte[] log = [.. McapFormat.Magic, .. Mutate(Mutate(SampleLog.Bytes[McapFormat.Magic.Length..], random), random)];
            using var reader = new McapReader(new MemoryStream(log), "test.mcap");
            using var output = new MemoryStream();

            McapRecovery.Copy(reader, "test.mcap", output);

            var recovered = Reading.Of(output.ToArray());
            Assert.Empty(recovered.Losses);
            Assert.Equal(Reading.Of(log).Messages, recovered.Messages);
        }
    }

    [Theory]
    [InlineData(1)]
    [InlineData(100_000)]
    [InlineData(15 << 20)]
    [InlineData(1L << 40)]
    public void A_file_of_chunk_heads_that_all_lie_is_read_once(long statedBytes)
    {
        var file = new RecordBuffer().Raw(McapFormat.Magic);
        while (file.Length < 2 << 20)
        {
            var size = (ulong)statedBytes;
            file.U8((byte)Opcode.Chunk).U64(size + 40).U64(1).U64(1).U64(size).U32(1).Text("").U64(size).U8(0xFF);
        }

        var read = ReadWithinBounds(file.Written.ToArray());

        Assert.Empty(read.Messages);
        Assert.InRange(read.Losses.Count, 1, LossList.MaxEntries);
    }

    private static Reading ReadWithinBounds(byte[] log)
    {
        var file = new MeteredStream(log);
        var before = GC.GetAllocatedBytesForCurrentThread();
        var read = Reading.Of(file);
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, (32 << 10) + (16L * log.Length));
        Assert.InRange(file.BytesRead, 1, 5L * log.Length);
        return read;
    }

    private static byte[] Mutate(byte[] log, Random random)
    {
        var at = random.Next(log.Length);
        var end = Math.Min(log.Length, at + random.Next(1, 200));
        var copy = log.ToArray();
        switch (random.Next(7))
        {
            case 0:
                return log[..end];
            case 1:
                return [.. log[..(at + 1)], .. log[end..]];
            case 2:
                return [.. log[..end], .. log[at..]];
            case 3:
                random.NextBytes(copy.AsSpan(at..end));
                break;
            case 4:
                copy.AsSpan(at..end).Clear();
                break;
            case 5:
                copy[at] = (byte)random.Next(16);
                break;
            default:
                BinaryPrimitives.TryWriteUInt64LittleEndian(copy.AsSpan(at), Lies[random.Next(Lies.Length)]);
                break;
        }

        return copy;
    }

    private sealed class MeteredStream(byte[] bytes) : MemoryStream(bytes)
    {
        public long BytesRead { get; private set; }

        public override int Read(byte[] buffer, int offset, int count)
        {
            var read = base.Read(buffer, offset, count);
            BytesRead += read;
            return read;
        }
    }
}
