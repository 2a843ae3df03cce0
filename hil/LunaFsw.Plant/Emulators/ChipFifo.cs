using System.Runtime.CompilerServices;

namespace LunaFsw.Plant.Emulators;

/// <summary>The bytes that wait in a chip's FIFO. They lie in one run, since a driver that keeps up empties it at each read.</summary>
internal sealed class ChipFifo(int capacity)
{
    private readonly byte[] _bytes = new byte[2 * capacity];
    private int _oldest;

    public int Count { get; private set; }

    public int Room => capacity - Count;

    /// <param name="length">At most <see cref="Room"/>.</param>
    /// <returns>Where to write.</returns>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Span<byte> Append(int length)
    {
        if (_oldest > capacity)
        {
            MoveToFront();
        }

        Count += length;
        return _bytes.AsSpan(_oldest + Count - length, length);
    }

    /// <param name="length">At most <see cref="Count"/>.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<byte> Peek(int length) => _bytes.AsSpan(_oldest, length);

    /// <summary>An empty FIFO reads 0xFF.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Take(Span<byte> reply)
    {
        var length = Math.Min(reply.Length, Count);
        _bytes.AsSpan(_oldest, length).CopyTo(reply);
        if (length < reply.Length)
        {
            reply[length..].Fill(0xFF);
        }

        Drop(length);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Drop(int length) => (_oldest, Count) = length < Count ? (_oldest + length, Count - length) : (0, 0);

    public void Clear() => Drop(Count);

    [MethodImpl(MethodImplOptions.NoInlining)]
    private void MoveToFront()
    {
        Peek(Count).CopyTo(_bytes);
        _oldest = 0;
    }
}
