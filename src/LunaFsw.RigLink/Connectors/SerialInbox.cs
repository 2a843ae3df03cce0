using LunaFsw.Signals;

namespace LunaFsw.RigLink.Connectors;

/// <summary>Serial bytes that came with the steps. As on a real port, they are lost once it is full.</summary>
internal sealed class SerialInbox : Inbox
{
    private readonly Ring<byte> _bytes = new(4096);

    public override void Deliver(ReadOnlySpan<byte> bytes)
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
}
