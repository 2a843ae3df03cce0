using LunaFsw.Avionics.Recording;

namespace LunaFsw.Avionics.Rig.Connectors;

/// <summary>Serial bytes that came with the steps. As on a real port, they are lost once it is full.</summary>
internal sealed class SerialInbox : Stream
{
    private readonly Ring<byte> _bytes = new(4096);

    public override bool CanRead => true;

    public override bool CanSeek => false;

    public override bool CanWrite => false;

    public override long Length => throw new NotSupportedException();

    public override long Position { get => throw new NotSupportedException(); set => throw new NotSupportedException(); }

    public void Deliver(ReadOnlySpan<byte> bytes)
    {
        foreach (var next in bytes)
        {
            _bytes.TryAdd(next);
        }
    }

    public override int Read(Span<byte> buffer)
    {
        var count = 0;
        for (; count < buffer.Length && !_bytes.IsEmpty; _bytes.RemoveOldest())
        {
            buffer[count++] = _bytes.Oldest;
        }

        return count;
    }

    public override int Read(byte[] buffer, int offset, int count) => Read(buffer.AsSpan(offset, count));

    public override void Flush()
    {
        // Nothing is ever written from this end.
    }

    public override long Seek(long offset, SeekOrigin origin) => throw new NotSupportedException();

    public override void SetLength(long value) => throw new NotSupportedException();

    public override void Write(byte[] buffer, int offset, int count) => throw new NotSupportedException();
}
