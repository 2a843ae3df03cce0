using LunaFsw.Flight.Estimation.Ekf;
using LunaFsw.Flight.Estimation.Inertial;
using LunaFsw.Maths;
using LunaFsw.Missions.Sites;
using LunaFsw.Signals;

namespace LunaFsw.Flight.Estimation.Altimetry;

/// <summary>
/// Owns the filter's ground state. A sighting that agrees with it is fused. One that does not can replace the ground,
/// and can never move the vehicle.
/// </summary>
internal sealed class GroundTracker(Site site, Strapdown strapdown, ErrorFilter filter)
{
    /// <summary>Of ground that a map calls level, one sigma: 3°.</summary>
    private const double Slope = 0.05;

    /// <summary>A slope keeps its sign for about this far, so along a track the height walks by slope² × run per metre.</summary>
    private const double SlopeRunM = 20;

    /// <summary>A slow footprint covers less of that run in the time over which the altimeter steadies the climb rate.</summary>
    private const double SlopeRunS = 10;

    /// <summary>Attitude control rocks the beam by about this, to and fro over the same ground, which is no travel.</summary>
    private const double WobbleRad = 2 * Units.RadPerDeg;

    /// <summary>Past 60° from the vertical, a slope or an error of attitude swamps the height.</summary>
    private const double LeastCosTilt = 0.5;

    /// <summary>Within 10° of the vertical, the beam shows what the vehicle would land on.</summary>
    private const double PlumbCosTilt = 0.985;

    /// <summary>How far the rim may be from the map's, before the vehicle's own doubt is added.</summary>
    private const double RimMarginM = 2;

    /// <summary>Sigmas. Noise passes it once in two million windows.</summary>
    private const double Gate = 5;

    /// <summary>A boulder or ledge may rise this many times the beam's travel.</summary>
    private const double StepPerTravel = 3;

    /// <summary>Feet that are this far, and three sigma, under the filter's ground show that it is not there.</summary>
    private const double SunkM = 2;

    /// <summary>Ground that is reported this far above the feet is not there.</summary>
    private const double AboveFeetM = 0.5;

    private readonly GroundMap _map = new(site);
    private readonly RivalGround _rival = new();

    // The filter's ground: its level, its height, whether that is measured, and the spot that it is the height of.
    private Level _level;
    private double _upM;
    private bool _measured;
    private Vec3 _spotM;

    private Vec3 _believedFootprintM;
    private Verdict _verdict;

    /// <summary>Of the ground under the vehicle, which need not be the ground under the beam.</summary>
    public double BelowUpM { get; private set; }

    public double BelowSigmaM { get; private set; }

    /// <summary>Why a sighting was last disbelieved on the ground.</summary>
    public LimitCheck Misfit { get; private set; }

    private double MarginM => RimMarginM + 3 * Math.Sqrt(Math.Max(filter.Variance(0), filter.Variance(1)));

    public void Restart()
    {
        _map.Restart();
        _level = Level.Plain;
        Stand(new(Echo.Silent));
        Correct(0);
    }

    /// <summary>The ground is at the feet, so a sighting says only whether the altimeter works.</summary>
    public Verdict Stand(in Sighting sighting)
    {
        _level = LevelBelow();
        _believedFootprintM = strapdown.PositionM.Horizontal;
        Anchor(new(Echo.Steady, strapdown.PositionM.Z), _believedFootprintM);
        var offset = LimitCheck.AtMost(
            ArmingQuantity.GroundOffsetM, Math.Abs(sighting.GroundUpM - _upM), AboveFeetM + Gate * Math.Sqrt(sighting.Variance));
        _verdict = sighting.Echo != Echo.Steady ? Dismiss(sighting.Echo) : offset.Holds ? Verdict.Believed : Verdict.Disbelieved;
        Misfit = _verdict != Verdict.Disbelieved ? Misfit : sighting.Echo == Echo.Steady ? offset : sighting.Misfit;
        return _verdict;
    }

    public Verdict Fly(in Sighting sighting, double spanS)
    {
        // A sighting is a mean, so it goes with the pose at the middle of its window.
        var positionM = strapdown.PositionM - strapdown.VelocityMps * (spanS / 2);
        var axis = sighting.Echo == Echo.Steady ? sighting.BeamM.Normalized() : strapdown.BodyToSite.AxisZ;
        var hit = axis.Z > LeastCosTilt ? _map.LevelHit(positionM, axis, MarginM) : null;
        var isOnFunnel = hit is null && axis.Z > LeastCosTilt && _map.MayHitFunnel(positionM, axis, MarginM);
        var usable = hit is not null || (axis.Z > PlumbCosTilt && !isOnFunnel);
        if (usable)
        {
            Enter(hit ?? LevelNearRim(sighting));
        }

        var footprintM = usable ? GroundMap.Footprint(positionM, axis, _upM) : positionM.Horizontal;
        Travel(footprintM, spanS);
        if (sighting.Echo != Echo.Steady || !usable || sighting.GroundUpM > positionM.Z + AboveFeetM)
        {
            _rival.Interrupt();
            _verdict = Dismiss(sighting.Echo);
        }
        else
        {
            _verdict = Weigh(sighting, footprintM, spanS, nearRim: hit is null);
        }

        _believedFootprintM = _verdict == Verdict.Believed ? footprintM : _believedFootprintM;
        return _verdict == Verdict.Disbelieved && hit is null ? Verdict.Unused : _verdict;
    }

    /// <summary>Follows the filter's correction, once the pose has had its own.</summary>
    public void Correct(double errorM)
    {
        _upM += errorM;
        _map.Remember(_level, _upM);
        if (_rival.UpM > strapdown.PositionM.Z + AboveFeetM)
        {
            _rival.Dismiss();
        }

        // Of two grounds, a landing prepares for the higher: that mistake costs propellant, and the other the vehicle.
        var below = LevelBelow();
        var asideM2 = (strapdown.PositionM.Horizontal - _spotM).LengthSquared;
        BelowUpM = below == _level ? Math.Max(_upM, _rival.UpM) : _map.UpM(below);
        BelowSigmaM = Math.Sqrt(below == _level && _measured
            ? filter.VarianceOfDifference(State.Up, State.Ground) + Slope * Slope * asideM2
            : filter.Variance(State.Up) + GroundMap.SigmaM * GroundMap.SigmaM);
    }

    private static Verdict Dismiss(Echo echo) =>
        echo switch { Echo.Silent => Verdict.Silent, Echo.NoReturn => Verdict.NoReturn, _ => Verdict.Disbelieved };

    private Level LevelBelow()
    {
        var insideM = _map.InsideRimM(strapdown.PositionM);
        var nearRim = Math.Abs(insideM) < MarginM;
        return nearRim && _map.IsSunk(strapdown.PositionM) ? Level.Floor
            : insideM <= 0 || (nearRim && _level == Level.Plain && _verdict != Verdict.NoReturn) ? Level.Plain
            : Level.Floor;
    }

    /// <summary>Where the map cannot tell which level the beam is on, the height that it reports may.</summary>
    private Level LevelNearRim(in Sighting sighting)
    {
        var offPlainM = Math.Abs(sighting.GroundUpM - _map.UpM(Level.Plain));
        var offFloorM = Math.Abs(sighting.GroundUpM - _map.UpM(Level.Floor));
        return _map.IsSunk(strapdown.PositionM) ? Level.Floor
            : sighting.Echo != Echo.Steady || Math.Min(offPlainM, offFloorM) > GroundMap.ToleranceM ? _level
            : offPlainM <= offFloorM ? Level.Plain
            : Level.Floor;
    }

    private void Enter(Level level)
    {
        if (level != _level)
        {
            (_level, _upM, _measured) = (level, _map.UpM(level), false);
            _rival.Dismiss();
        }
    }

    /// <summary>The spot trails the footprint on a leash as long as the wobble. Dragging it widens the doubt.</summary>
    private void Travel(Vec3 footprintM, double spanS)
    {
        var leashM = WobbleRad * Math.Max(0, strapdown.PositionM.Z - _upM);
        var spotM = footprintM + (_spotM - footprintM).Limited(leashM);
        var unseenM = filter.Sigma(State.Velocity).Horizontal.Length * spanS;
        var travelM = (spotM - _spotM).Length + unseenM;
        filter.Widen(State.Ground, Slope * Slope * Math.Min(SlopeRunM, travelM / spanS * SlopeRunS) * travelM);
        _spotM = spotM;
    }

    private Verdict Weigh(in Sighting sighting, Vec3 footprintM, double spanS, bool nearRim)
    {
        // Truth less estimate: the ground's error, less the error that the pose puts into the sighting.
        StateVector weights = default;
        weights.Add(sighting.PoseWeights(), -1);
        weights[State.Ground] = 1;
        var stepM = sighting.GroundUpM - _upM;
        var variance = sighting.Variance + Slope * Slope * (footprintM - _spotM).LengthSquared;
        var agrees = _measured
            && Math.Abs(stepM) < Math.Min(Gate * Math.Sqrt(filter.Variance(weights) + variance), GroundMap.ToleranceM);
        if (agrees && !nearRim)
        {
            // A slanting beam hints at the tilt, but so faintly that following it would drag the vehicle sideways.
            filter.Update(weights, stepM, variance, State.Vertical);
            _rival.Dismiss();
            return Verdict.Believed;
        }

        _rival.Report(sighting, footprintM, spanS);
        if (agrees || (_rival.IsSteady && IsTerrain(sighting.GroundUpM)))
        {
            Anchor(sighting, footprintM);
            return Verdict.Believed;
        }

        return _rival.IsSteady ? Verdict.Disbelieved : Verdict.Unused;
    }

    /// <summary>Whether a steady report that the filter did not expect is the ground, and not a fault.</summary>
    private bool IsTerrain(double upM)
    {
        var (stepM, chartedM) = (upM - _upM, _map.ChartedUpM(_level));
        var offMapM = Math.Abs(upM - chartedM);
        var travelM = (_rival.FirstFootprintM - _believedFootprintM).Length;
        var firstSight = !_measured && stepM > -GroundMap.ToleranceM;
        var backOnTheMap = offMapM < GroundMap.ToleranceM && offMapM < Math.Abs(_upM - chartedM);
        var ledge = Math.Abs(stepM) < Math.Min(StepPerTravel * travelM, GroundMap.ToleranceM);
        var disproved = strapdown.PositionM.Z < _upM - SunkM - 3 * BelowSigmaM;
        return firstSight || backOnTheMap || ledge || disproved;
    }

    private void Anchor(in Sighting sighting, Vec3 footprintM)
    {
        filter.Redefine(State.Ground, sighting.PoseWeights(), sighting.Variance);
        (_upM, _spotM, _measured) = (sighting.GroundUpM, footprintM, true);
        _rival.Dismiss();
    }
}
