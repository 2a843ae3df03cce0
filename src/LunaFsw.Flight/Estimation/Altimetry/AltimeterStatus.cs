using LunaFsw.Signals;

namespace LunaFsw.Flight.Estimation.Altimetry;

/// <summary>What became of one measurement.</summary>
internal enum FusionResult
{
    Believed,

    /// <summary>Set aside through no fault of the sensor: the beam was near the rim, or on new ground not yet steady.</summary>
    Unused,
    Disbelieved,
    NoReturn,
    Silent,
}

/// <summary>Debounces the verdicts into a flag and two events.</summary>
internal sealed class AltimeterStatus(EventQueue events)
{
    /// <summary>Longer than a step in the ground takes to be accepted.</summary>
    private const double LastingS = 0.45;

    private FusionResult _verdict;
    private FusionResult _lasting;
    private double _heldS;
    private bool _lost;
    private bool _outOfRange;

    public bool IsRejected => _lasting == FusionResult.Disbelieved;

    public void Restart() => (_verdict, _lasting, _heldS, _lost, _outOfRange) = (default, default, 0, false, false);

    public void Note(FusionResult verdict, double spanS, double groundUpM)
    {
        (_verdict, _heldS) = (verdict, verdict == _verdict ? _heldS + spanS : spanS);

        // At rest one window is long enough by itself, but one odd window is no fault.
        if (_heldS < LastingS || _heldS == spanS)
        {
            return;
        }

        _lasting = verdict;
        if (verdict == FusionResult.NoReturn && !_outOfRange)
        {
            events.Raise(EventKind.GroundOutOfRange);
            _outOfRange = true;
        }
        else if (verdict == FusionResult.Believed && _lost)
        {
            events.Raise(EventKind.GroundAcquired, value: groundUpM);
            _lost = _outOfRange = false;
        }

        _lost |= verdict is not (FusionResult.Believed or FusionResult.Unused);
    }
}
