namespace LunaFsw.Signals;

/// <summary>The newest of a value too large to swap at once: a triple buffer, in which neither thread waits.</summary>
internal sealed class Latest<T> where T : struct
{
    private const int Fresh = 4;

    private readonly T[] _slots = new T[3];
    private int _writers;
    private int _spare = 1;
    private int _readers = 2;

    public void Post(in T value)
    {
        _slots[_writers] = value;
        _writers = Interlocked.Exchange(ref _spare, _writers | Fresh) & ~Fresh;
    }

    public bool TryTake(out T value)
    {
        var isFresh = (Volatile.Read(ref _spare) & Fresh) != 0;
        if (isFresh)
        {
            _readers = Interlocked.Exchange(ref _spare, _readers) & ~Fresh;
        }

        value = _slots[_readers];
        return isFresh;
    }
}
