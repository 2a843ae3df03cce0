using LunaFsw.Flight.Estimation.Ekf;
using LunaFsw.Flight.Estimation.Inertial;
using LunaFsw.Maths;
using LunaFsw.Missions.Sites;
using LunaFsw.Missions.Vehicles;
using LunaFsw.Signals;

namespace LunaFsw.Flight.Estimation.Altimetry;

/// <summary>
/// Owns the filter's ground state. A measurement that agrees with it is fused. One that does not can replace the ground,
/// and can never move the vehicle.
/// </summary>
internal sealed class GroundTracker(Site site, Vehicle vehicle, Strapdown strapdown, ErrorStateEkf filter)
{
    /// <summary>Of ground that a map calls level, one sigma: 3°. A vehicle that has stood on steeper ground expects that.</summary>
    private const double LeastSlope = 0.05;

    /// <summary>A slope keeps its sign for about this far, so along a track the height walks by slope² × run per metre.</summary>
    private const double SlopeRunM = 20;

    /// <summary>A slow footprint covers less of that run in the time over which the altimeter steadies the climb rate.</summary>
    private const double SlopeRunS = 10;

    /// <summary>
    /// Of the sideways speed that a touchdown may have: the most unseen drift that is allowed for, one sigma. A vehicle that drifts much
    /// faster cannot land anyway, and to allow for it would leave the climb rate of one that does not with nothing to steady it.
    /// </summary>
    private const double UnseenShare = 0.5;

    /// <summary>Attitude control rocks the beam by about this, to and fro over the same ground, which is no travel.</summary>
    private const double WobbleRad = 2 * Units.RadPerDeg;

    /// <summary>Past 60° from the vertical, a slope or an error of attitude swamps the height.</summary>
    private const double LeastCosTilt = 0.5;

    /// <summary>Within 10° of the vertical, the beam shows what the vehicle would land on.</summary>
    private const double PlumbCosTilt = 0.985;

    /// <summary>How far the rim may be from the map's, before the vehicle's own sigma is added.</summary>
    private const double RimMarginM = 2;

    /// <summary>Sigmas. Noise passes it once in two million windows.</summary>
    private const double Gate = 5;

    /// <summary>A boulder or ledge may rise this many times the beam's travel.</summary>
    private const double StepPerTravel = 3;

    /// <summary>Feet that are this far, and three sigma, under the filter's ground show that it is not there.</summary>
    private const double SunkM = 2;

    /// <summary>Ground that is reported this far above the feet is not there.</summary>
    private const double AboveFeetM = 0.5;

    /// <summary>A steady step under this height, and this share of the range, is believed: a beam askew or a stone explains it.</summary>
    private const double SmallStepM = 0.25, SmallStepShare = 0.01;

    /// <summary>What the altimeter reads wrong on the pad, up to this much, is put down to where it is mounted.</summary>
    private const double MostTareM = 0.2;

    private readonly double _mostUnseenMps = UnseenShare * vehicle.TouchdownLimits.HorizontalMps;
    private readonly double _askewRad = vehicle.Altimeter.DirectionSigmaDeg * Units.RadPerDeg;
    private readonly GroundMap _map = new(site);
    private readonly CandidateGround _candidate = new();

    // The filter's ground: its level, its height, whether that is measured, and the spot that it is the height of.
    private Level _level;
    private double _upM;
    private bool _measured;
    private Vec3 _spotM;

    private double _slope;
    private double _lastHeightM;
    private (double SumM, int Count) _tare;
    private bool _hasFlown;
    private Vec3 _believedFootprintM;
    private FusionResult _verdict;

    /// <summary>Of the ground under the vehicle, which need not be the ground under the beam.</summary>
    public double BelowUpM { get; private set; }

    public double BelowSigmaM { get; private set; }

    /// <summary>Why a measurement was last disbelieved on the ground.</summary>
    public LimitCheck Misfit { get; private set; }

    /// <summary>Of the last step.</summary>
    public Innovation InnovationM { get; private set; }

    private double TareM => _tare.Count > 0 ? Math.Clamp(_tare.SumM / _tare.Count, -MostTareM, MostTareM) : 0;

    private double MarginM => RimMarginM + 3 * Math.Sqrt(Math.Max(filter.Variance(0), filter.Variance(1)));

    public void Restart()
    {
        _map.Restart();
        (_level, _tare, _hasFlown) = (Level.Plain, default, false);
        Stand(new(Echo.Silent));
        Correct(0);
    }

    /// <summary>The ground is at the feet, so a measurement says only whether the altimeter works.</summary>
    public FusionResult Stand(in RangeMeasurement measurement)
    {
        var axis = strapdown.BodyToSite.AxisZ;
        (_level, _lastHeightM, InnovationM) = (LevelBelow(), 0, default);
        _slope = Math.Max(LeastSlope, axis.Horizontal.Length);
        _believedFootprintM = strapdown.PositionM.Horizontal;
        Anchor(new(Echo.Steady, strapdown.PositionM.Z), _believedFootprintM);
        var offset = LimitCheck.AtMost(
            ArmingQuantity.GroundOffsetM, Math.Abs(measurement.GroundUpM - _upM), AboveFeetM + Gate * Math.Sqrt(measurement.Variance));
        _verdict = measurement.Echo != Echo.Steady ? Dismiss(measurement.Echo)
            : offset.Holds ? FusionResult.Believed
            : FusionResult.Disbelieved;
        Misfit = _verdict != FusionResult.Disbelieved ? Misfit : measurement.Echo == Echo.Steady ? offset : measurement.Misfit;
        _tare = _verdict == FusionResult.Believed && !_hasFlown ? (_tare.SumM + measurement.GroundUpM - _upM, _tare.Count + 1) : _tare;
        return _verdict;
    }

    public FusionResult Fly(RangeMeasurement measurement, double spanS)
    {
        (measurement, _hasFlown, InnovationM) = (measurement with { GroundUpM = measurement.GroundUpM - TareM }, true, default);

        // A measurement is a mean, so it goes with the pose at the middle of its window.
        var positionM = strapdown.PositionM - strapdown.VelocityMps * (spanS / 2);
        var axis = measurement.Echo == Echo.Steady ? measurement.BeamM.Normalized() : strapdown.BodyToSite.AxisZ;
        var hit = axis.Z > LeastCosTilt ? _map.LevelHit(positionM, axis, MarginM) : null;
        var isOnFunnel = hit is null && axis.Z > LeastCosTilt && _map.MayHitFunnel(positionM, axis, MarginM);
        var usable = hit is not null || (axis.Z > PlumbCosTilt && !isOnFunnel);
        if (usable)
        {
            Enter(hit ?? LevelNearRim(measurement));
        }

        var footprintM = usable ? GroundMap.Footprint(positionM, axis, _upM) : positionM.Horizontal;
        Travel(footprintM, spanS);
        if (measurement.Echo != Echo.Steady || !usable || measurement.GroundUpM > positionM.Z + AboveFeetM)
        {
            _candidate.Interrupt();
            _verdict = Dismiss(measurement.Echo);
        }
        else
        {
            _verdict = Weigh(measurement, footprintM, spanS, nearRim: hit is null);
        }

        _believedFootprintM = _verdict == FusionResult.Believed ? footprintM : _believedFootprintM;
        return _verdict == FusionResult.Disbelieved && (hit is null || measurement.IsDusty) ? FusionResult.Unused : _verdict;
    }

    /// <summary>Follows the filter's correction, once the pose has had its own.</summary>
    public void Correct(double errorM)
    {
        _upM += errorM;
        _map.Remember(_level, _upM);
        if (_candidate.UpM > strapdown.PositionM.Z + AboveFeetM)
        {
            _candidate.Dismiss();
        }

        // Of two grounds, a landing prepares for the higher: that mistake costs propellant, and the other the vehicle.
        var below = LevelBelow();
        var asideM2 = (strapdown.PositionM.Horizontal - _spotM).LengthSquared;
        BelowUpM = below == _level ? Math.Max(_upM, _candidate.UpM) : _map.UpM(below);
        BelowSigmaM = Math.Sqrt(below == _level && _measured
            ? filter.VarianceOfDifference(State.Up, State.Ground) + _slope * _slope * asideM2
            : filter.Variance(State.Up) + GroundMap.SigmaM * GroundMap.SigmaM);
    }

    private static FusionResult Dismiss(Echo echo) =>
        echo switch { Echo.Silent => FusionResult.Silent, Echo.NoReturn => FusionResult.NoReturn, _ => FusionResult.Disbelieved };

    private Level LevelBelow()
    {
        var insideM = _map.InsideRimM(strapdown.PositionM);
        var nearRim = Math.Abs(insideM) < MarginM;
        return nearRim && _map.IsSunk(strapdown.PositionM) ? Level.Floor
            : insideM <= 0 || (nearRim && _level == Level.Plain && _verdict != FusionResult.NoReturn) ? Level.Plain
            : Level.Floor;
    }

    /// <summary>Where the map cannot tell which level the beam is on, the height that it reports may.</summary>
    private Level LevelNearRim(in RangeMeasurement measurement)
    {
        var offPlainM = Math.Abs(measurement.GroundUpM - _map.UpM(Level.Plain));
        var offFloorM = Math.Abs(measurement.GroundUpM - _map.UpM(Level.Floor));
        return _map.IsSunk(strapdown.PositionM) ? Level.Floor
            : measurement.Echo != Echo.Steady || Math.Min(offPlainM, offFloorM) > GroundMap.ToleranceM ? _level
            : offPlainM <= offFloorM ? Level.Plain
            : Level.Floor;
    }

    private void Enter(Level level)
    {
        if (level != _level)
        {
            (_level, _upM, _measured) = (level, _map.UpM(level), false);
            _candidate.Dismiss();
        }
    }

    /// <summary>The spot trails the footprint on a leash as long as the wobble. Dragging it inflates its variance.</summary>
    private void Travel(Vec3 footprintM, double spanS)
    {
        var heightM = Math.Max(0, strapdown.PositionM.Z - _upM);
        var spotM = footprintM + (_spotM - footprintM).Limited(WobbleRad * heightM);

        // A beam that is askew walks over the ground as the vehicle climbs.
        var unseenM = Math.Min(filter.Sigma(State.Velocity).Horizontal.Length, _mostUnseenMps) * spanS
            + (_measured ? _askewRad * Math.Abs(heightM - _lastHeightM) : 0);
        var travelM = (spotM - _spotM).Length + unseenM;
        filter.Inflate(State.Ground, _slope * _slope * Math.Min(SlopeRunM, travelM / spanS * SlopeRunS) * travelM);
        (_spotM, _lastHeightM) = (spotM, heightM);
    }

    private FusionResult Weigh(in RangeMeasurement measurement, Vec3 footprintM, double spanS, bool nearRim)
    {
        // Truth less estimate: the ground's error, less the error that the pose puts into the measurement.
        StateVector weights = default;
        weights.Add(measurement.PoseWeights(), -1);
        weights[State.Ground] = 1;
        var stepM = measurement.GroundUpM - _upM;
        var askewM = _askewRad * measurement.BeamM.Horizontal.Length;
        var variance = measurement.Variance + _slope * _slope * (footprintM - _spotM).LengthSquared + askewM * askewM;
        InnovationM = _measured ? Innovation.Of(stepM, filter.Variance(weights) + variance, Gate) : default;
        var agrees = _measured && InnovationM.TestRatio < 1 && Math.Abs(stepM) < GroundMap.ToleranceM;
        if (agrees && !nearRim)
        {
            // A slanting beam hints at the tilt, but so faintly that following it would drag the vehicle sideways.
            filter.Update(weights, stepM, variance, State.Vertical);
            _candidate.Dismiss();
            return FusionResult.Believed;
        }

        _candidate.Report(measurement, footprintM, spanS);
        if (agrees || (_candidate.IsSteady && IsTerrain(measurement.GroundUpM)))
        {
            Anchor(measurement, footprintM);
            return FusionResult.Believed;
        }

        return _candidate.IsSteady ? FusionResult.Disbelieved : FusionResult.Unused;
    }

    /// <summary>Whether a steady report that the filter did not expect is the ground, and not a fault.</summary>
    private bool IsTerrain(double upM)
    {
        var (stepM, chartedM) = (upM - _upM, _map.ChartedUpM(_level));
        var offMapM = Math.Abs(upM - chartedM);
        var travelM = (_candidate.FirstFootprintM - _believedFootprintM).Length;
        var firstSight = !_measured && stepM > -GroundMap.ToleranceM;
        var backOnTheMap = offMapM < GroundMap.ToleranceM && offMapM < Math.Abs(_upM - chartedM);
        var ledge = Math.Abs(stepM) < Math.Min(StepPerTravel * travelM, GroundMap.ToleranceM);
        var disproved = strapdown.PositionM.Z < _upM - SunkM - 3 * BelowSigmaM;
        var small = Math.Abs(stepM) < SmallStepM + SmallStepShare * (strapdown.PositionM.Z - upM);
        return firstSight || backOnTheMap || ledge || disproved || small;
    }

    private void Anchor(in RangeMeasurement measurement, Vec3 footprintM)
    {
        filter.Redefine(State.Ground, measurement.PoseWeights(), measurement.Variance);
        (_upM, _spotM, _measured) = (measurement.GroundUpM, footprintM, true);
        _candidate.Dismiss();
    }
}
