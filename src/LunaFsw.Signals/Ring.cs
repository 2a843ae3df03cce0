namespace LunaFsw.Signals;

/// <summary>A queue of fixed size between one thread that adds and one that takes. Neither ever waits for the other.</summary>
internal sealed class Ring<T>
    where T : struct
{
    private readonly T[] _slots;
    private long _added;
    private long _taken;

    public Ring(int capacity)
    {
        _slots = new T[capacity];

        // Touches every page now, so that the control thread meets no page fault.
        _slots.AsSpan().Clear();
    }

    public bool IsEmpty => Volatile.Read(ref _added) == _taken;

    /// <summary>For the adder.</summary>
    public bool IsFull => _added - Volatile.Read(ref _taken) == _slots.Length;

    /// <summary>For the taker, while the ring is not empty.</summary>
    public ref readonly T Oldest => ref _slots[_taken % _slots.Length];

    /// <returns>False if the ring is full.</returns>
    public bool TryAdd(in T item)
    {
        if (IsFull)
        {
            return false;
        }

        _slots[_added % _slots.Length] = item;
        Volatile.Write(ref _added, _added + 1);
        return true;
    }

    public void RemoveOldest() => Volatile.Write(ref _taken, _taken + 1);
}
