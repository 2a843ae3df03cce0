using System.IO.Hashing;
using LunaFsw.Missions;

namespace LunaFsw.Telemetry.Mcap;

/// <summary>A sliding view of a file. What it returns is good until the next call.</summary>
internal sealed class FileWindow
{
    private const int BlockBytes = 64 << 10;

    private readonly Stream _stream;
    private readonly string _name;
    private byte[] _buffer = [];
    private long _start;
    private int _filled;

    public FileWindow(Stream stream, string name)
    {
        (_stream, _name) = (stream, name);
        Length = stream.Length;
        PaddingStart = FindPadding();
    }

    public long Length { get; }

    /// <summary>Where the zeros that end the file begin. A power cut can leave a file longer than what reached the disk.</summary>
    public long PaddingStart { get; }

    /// <summary>Fewer bytes than asked for only at the end of the file.</summary>
    public ReadOnlyMemory<byte> At(long offset, long count)
    {
        var wanted = (int)Math.Min(count, Length - offset);
        if (offset < _start || offset + wanted > _start + _filled)
        {
            Fill(offset, (int)Math.Min(Math.Max(wanted, BlockBytes), Length - offset));
        }

        return _buffer.AsMemory((int)(offset - _start), wanted);
    }

    public uint CrcOf(long from, long to)
    {
        var crc = new Crc32();
        for (var offset = from; offset < to; offset += BlockBytes)
        {
            crc.Append(At(offset, Math.Min(BlockBytes, to - offset)).Span);
        }

        return crc.GetCurrentHashAsUInt32();
    }

    private void Fill(long offset, int count)
    {
        if (count > _buffer.Length)
        {
            _buffer = new byte[System.Numerics.BitOperations.RoundUpToPowerOf2((uint)count)];
        }

        try
        {
            _stream.Position = offset;
            _stream.ReadExactly(_buffer, 0, count);
            (_start, _filled) = (offset, count);
        }
        catch (IOException cause)
        {
            throw new InputException(new(_name), $"cannot be read at byte {offset}. {cause.Message}");
        }
    }

    private long FindPadding()
    {
        for (var end = Length; end > 0; end -= BlockBytes)
        {
            var from = Math.Max(0, end - BlockBytes);
            if (At(from, end - from).Span.LastIndexOfAnyExcept((byte)0) is >= 0 and var last)
            {
                return from + last + 1;
            }
        }

        return 0;
    }
}
