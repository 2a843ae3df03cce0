using LunaFsw.GroundLink.Protocol;

namespace LunaFsw.Ground;

/// <summary>Which of the present run's events have arrived.</summary>
internal sealed class EventLedger
{
    private readonly HashSet<uint> _seen = [];
    private uint _run;
    private uint _firstUnseen;

    public bool IsNew(NumberedEvent raised)
    {
        Enter(raised.Run);
        return _seen.Add(raised.Number);
    }

    public uint? FirstMissing(LinkStatistics statistics)
    {
        Enter(statistics.Run);
        while (_seen.Contains(_firstUnseen))
        {
            _firstUnseen++;
        }

        return _firstUnseen < statistics.Events ? _firstUnseen : null;
    }

    private void Enter(uint run)
    {
        if (run != _run)
        {
            (_run, _firstUnseen) = (run, 0);
            _seen.Clear();
        }
    }
}
