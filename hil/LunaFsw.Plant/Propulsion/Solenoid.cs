namespace LunaFsw.Plant.Propulsion;

/// <summary>A valve that follows its coil after one delay to open and another to close. Delays need not be whole steps.</summary>
internal sealed class Solenoid(double openDelayMs, double closeDelayMs)
{
    /// <summary>When each move under way will happen, as a ring. The coil changes once a millisecond at most.</summary>
    private readonly double[] _movesMs = new double[(int)Math.Max(openDelayMs, closeDelayMs) + 2];
    private int _first;
    private int _count;

    public bool Open { get; private set; }

    public bool Moving => _count > 0;

    /// <summary>The coil has just changed to this.</summary>
    public void Switch(bool energised, long nowMs)
    {
        var moveMs = nowMs + (energised ? openDelayMs : closeDelayMs);
        if (_count > 0 && _movesMs[(_first + _count - 1) % _movesMs.Length] >= moveMs)
        {
            // This move overtakes the last, so the pulse or gap was too short for the valve to follow.
            _count--;
        }
        else
        {
            _movesMs[(_first + _count++) % _movesMs.Length] = moveMs;
        }
    }

    /// <returns>The share of the millisecond from <paramref name="nowMs"/> for which the valve is open.</returns>
    public double Advance(long nowMs)
    {
        double share = Open ? 1 : 0;
        while (_count > 0 && nowMs + 1 - _movesMs[_first] is > 0 and var rest)
        {
            Open = !Open;
            share += Open ? rest : -rest;
            _first = (_first + 1) % _movesMs.Length;
            _count--;
        }

        return share;
    }
}
