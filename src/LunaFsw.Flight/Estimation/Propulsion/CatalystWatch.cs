namespace LunaFsw.Flight.Estimation.Propulsion;

/// <summary>
/// Tells a cold engine from a weak one: a cold catalyst gains thrust for as long as it fires, and a blocked one does not.
/// </summary>
internal sealed class CatalystWatch
{
    /// <summary>The thrust is followed over this much firing, which takes out the filter's noise.</summary>
    private const double MemoryS = 0.15;

    /// <summary>An engine is warming while it gains this share of its thrust in each such time of firing.</summary>
    private const double RiseShare = 0.015, PatienceS = 0.8;

    /// <summary>No catalyst loses this much while it fires.</summary>
    private const double FallShare = 0.15;

    /// <summary>An engine that was this cold at launch may be cold again after a rest this long.</summary>
    private const double ColdShare = 0.1, RestS = 2;

    /// <summary>After the engine is lit, the filter needs this much firing to find its thrust.</summary>
    private const double FindingS = 0.3;

    /// <summary>How long the end of a rise lasts, for each share of thrust that was gained: some time constants of a slow bed.</summary>
    private const double TailS = 16;

    private double _scale = 1;
    private double _mark = 1;
    private double _coldest = 1;
    private double _litS;
    private double _sinceRiseS;
    private double _restedS;
    private double _sinceWarmingS;

    public bool IsWarming => _sinceRiseS < PatienceS;

    /// <summary>Even the slow end of its rise, too slow to be seen, is over.</summary>
    public bool IsWarm => !IsWarming && _sinceWarmingS > TailS * Gained;

    /// <summary>The share of its thrust that the engine has gained by warming.</summary>
    public double Gained { get; private set; }

    /// <summary>Every control period in which the thrust could not be measured.</summary>
    public void Rest(double spanS) => _restedS += spanS;

    /// <param name="isLow">The ground's cushion adds thrust, so the thrust may fall as the vehicle climbs out of it.</param>
    public void Note(double firedS, double thrustScale, bool isLow)
    {
        if (_restedS > RestS && Gained > ColdShare)
        {
            (_litS, _sinceRiseS) = (0, 0);
        }

        (_restedS, _litS, _sinceRiseS) = (0, _litS + firedS, _sinceRiseS + firedS);
        _sinceWarmingS = IsWarming ? 0 : _sinceWarmingS + Periods.ControlS;
        _scale += (thrustScale - _scale) * (_litS < FindingS ? 1 : Math.Min(1, firedS / MemoryS));
        if (_litS < FindingS || (isLow && _scale < _mark))
        {
            _mark = _scale;
        }
        else if (_scale > _mark + RiseShare)
        {
            _coldest = Math.Min(_coldest, _mark);
            (_mark, _sinceRiseS, Gained) = (_scale, 0, Math.Max(Gained, Math.Min(1, _scale) - _coldest));
        }
        else if (_scale < _mark - FallShare)
        {
            _sinceRiseS = PatienceS;
        }
    }
}
