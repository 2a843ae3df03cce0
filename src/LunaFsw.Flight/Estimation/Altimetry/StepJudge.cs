namespace LunaFsw.Flight.Estimation.Altimetry;

/// <summary>A ground that the altimeter reports steadily, in place of the filter's.</summary>
/// <param name="TravelM">From where the beam was last believed to where these reports began.</param>
/// <param name="HeightM">Of the vehicle, over the reported ground.</param>
/// <param name="IsFirstSight">The filter's ground is from the map, or from before the beam crossed the rim.</param>
/// <param name="IsDisproved">The feet are well under the filter's ground.</param>
/// <param name="IsUnderWay">The vehicle was travelling when the step came.</param>
internal readonly record struct GroundStep(
    double FromUpM, double ToUpM, double TravelM, double HeightM, Level Level, bool IsFirstSight, bool IsNearRim, bool IsDisproved,
    bool IsUnderWay)
{
    public double RiseM => ToUpM - FromUpM;
}

/// <summary>
/// Tells a step in the ground from a fault of the altimeter. The ground changes only under a beam that travels, and frame by frame
/// unless the beam passes an edge. A fault comes in one frame, wherever the beam is, and goes by the same step.
/// </summary>
internal sealed class StepJudge(GroundMap map)
{
    private const double ToleranceM = GroundSighting.ToleranceM;

    /// <summary>A boulder or ledge may rise this many times the beam's travel.</summary>
    private const double StepPerTravel = 3;

    /// <summary>17°: how fast the ground may have risen or fallen where the altimeter did not see it.</summary>
    private const double UnseenSlope = 0.3;

    /// <summary>A steady step under this height, and this share of the range, is believed: a beam askew or a stone explains it.</summary>
    private const double SmallStepM = 0.25, SmallStepShare = 0.01;

    /// <summary>A hovering vehicle's beam does not wander this far between two reports.</summary>
    private const double LeastTravelM = 1;

    // Since the altimeter was last believed: its greatest change in one frame, whether it has had no echo, and what has been refused.
    private double _jumpM;
    private bool _sawNothing;
    private (double RiseM, double UpM)? _refused;

    /// <summary>The refusal is over, and has left no doubt.</summary>
    private bool _isSettled;

    /// <summary>The sum of the great steps that have been taken on trust, on this level.</summary>
    private double _leapM;

    /// <summary>How much higher the ground is, if one of those was a fault after all.</summary>
    public double DoubtM { get; private set; }

    /// <summary>What is being refused came under a beam that stood still, so it is surely a fault.</summary>
    public bool IsOffset { get; private set; }

    public void Note(in RangeMeasurement measurement) =>
        (_jumpM, _sawNothing) = (Math.Max(_jumpM, measurement.JumpM), _sawNothing || measurement.Echo == Echo.NoReturn);

    /// <summary>A step down that was refused, and that rising ground has made up for since, may still be in the readings.</summary>
    public void Believe(double upM)
    {
        if (_refused is ( < -ToleranceM and var refusedM, var refusedUpM) && Math.Abs(upM - refusedUpM) < ToleranceM && !_isSettled)
        {
            (_leapM, DoubtM) = (_leapM + refusedM, DoubtM - refusedM);
        }

        (_jumpM, _sawNothing, _refused, IsOffset, _isSettled) = (0, false, null, false, false);
    }

    /// <summary>The vehicle stands, or the beam has crossed the rim.</summary>
    public void Forget() => (_leapM, DoubtM) = (0, 0);

    /// <summary>Feet that have passed where a doubted ground could be show that it is not there.</summary>
    public void Descend(double heightM) => DoubtM = heightM < DoubtM - ToleranceM ? 0 : DoubtM;

    /// <summary>The change came frame by frame.</summary>
    public bool WasGradual(double riseM) => _jumpM < Math.Abs(riseM) / 2;

    public bool Admits(in GroundStep step)
    {
        var isUndone = _refused is var (refusedM, refusedUpM) && Undoes(step.ToUpM - refusedUpM, refusedM);
        if (step.IsDisproved || isUndone)
        {
            (DoubtM, _isSettled) = (0, true);
            return true;
        }

        if (!step.IsFirstSight && !step.IsNearRim && step.TravelM > LeastTravelM && WasGradual(step.RiseM))
        {
            return true;
        }

        var isNew = step.IsFirstSight || (_sawNothing && !step.IsNearRim && step.TravelM > LeastTravelM);
        var isCliff = map.IsUneven && step is { IsUnderWay: true, IsFirstSight: false, IsNearRim: false } && !IsOffset;
        if (!(isNew && MayBeNew(step)) && !isCliff && !IsLedge(step) && !IsBackOnTheMap(step))
        {
            IsOffset |= _refused is null && !step.IsNearRim && !isNew && !step.IsUnderWay && step.TravelM < LeastTravelM;
            _refused = step.IsNearRim ? _refused : (_refused?.RiseM ?? step.RiseM, step.ToUpM);
            return false;
        }

        if (Math.Abs(step.RiseM) > ToleranceM)
        {
            var doubtedUpM = isNew && step.Level == Level.Floor ? map.ChartedUpM(Level.Floor) : step.FromUpM + DoubtM;
            (_leapM, DoubtM) = (_leapM + step.RiseM, doubtedUpM - step.ToUpM > ToleranceM ? doubtedUpM - step.ToUpM : 0);
        }

        return true;
    }

    private static bool Undoes(double riseM, double earlierM) =>
        Math.Abs(earlierM) > ToleranceM && Math.Abs(earlierM + riseM) < ToleranceM;

    /// <summary>An altimeter that is being refused gets no credit for what it did not see.</summary>
    private double MostChangeM(in GroundStep step) => ToleranceM + (_refused is null ? UnseenSlope * step.TravelM : 0);

    /// <summary>Ground that comes into view may be at any height, but the plain is near where it was left.</summary>
    private bool MayBeNew(in GroundStep step) =>
        step.RiseM > -MostChangeM(step) || (_refused is null && (step.Level == Level.Floor || !step.IsFirstSight));

    private bool IsLedge(in GroundStep step) => Math.Abs(step.RiseM) < Math.Max(
        Math.Min(StepPerTravel * step.TravelM, MostChangeM(step)), SmallStepM + SmallStepShare * step.HeightM);

    /// <summary>On a hill, a step down to the map's height is no likelier than any other.</summary>
    private bool IsBackOnTheMap(in GroundStep step)
    {
        var chartedM = map.ChartedUpM(step.Level);
        var isNearer = Math.Abs(step.ToUpM - chartedM) < Math.Min(ToleranceM, Math.Abs(step.FromUpM - chartedM));
        return Undoes(step.RiseM, _leapM) || (isNearer && step.RiseM > -ToleranceM);
    }
}
