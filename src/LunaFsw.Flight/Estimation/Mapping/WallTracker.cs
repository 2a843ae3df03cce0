using LunaFsw.Flight.Estimation.Ekf;
using LunaFsw.Flight.Estimation.Inertial;
using LunaFsw.Maths;
using LunaFsw.Missions;
using LunaFsw.Signals;

namespace LunaFsw.Flight.Estimation.Mapping;

/// <summary>
/// Owns the filter's map states. Echoes on mapped rock measure the vehicle against the map, never against the site:
/// the map is as far out as the vehicle was when it began. See docs/mapping.md.
/// </summary>
internal sealed class WallTracker(Mission mission, RockMap map, Strapdown strapdown, ErrorStateEkf filter, EventQueue events)
{
    /// <summary>
    /// Walls surround the vehicle when this many of a step's echoes, and this share, come from about its height or above.
    /// </summary>
    private const int LeastHighEchoes = 30;
    private const double LeastHighShare = 0.1, AboutLevelM = 1;

    /// <summary>Any lower, and the ground itself gives such echoes.</summary>
    private const double LeastHeightM = 2;

    /// <summary>Between walls, and with nothing matched for this long, the vehicle is not where its submap is.</summary>
    private const double LostS = 3;

    /// <summary>
    /// What a fully observed direction is good to in one step. The planes' own errors stay, however many echoes meet them.
    /// </summary>
    private const double FixM = 0.03;

    /// <summary>
    /// Each new surfel is placed by the ones before, so the map bends: this much in the first metre flown, and as the root.
    /// </summary>
    private const double BendM = 0.003, BendRad = 3e-5;

    /// <summary>Sigmas.</summary>
    private const double Gate = 5;

    private readonly ScanMatch _match = new();
    private readonly double _leastVarianceM2 = Math.Max(mission.Vehicle.Scanner!.NoiseM, FixM) is var sigmaM ? sigmaM * sigmaM : 0;
    private int _echoes;
    private int _highEchoes;
    private bool _isEnclosed;
    private double _unmatchedS;

    /// <summary>Of the vehicle's position on the submap, along its worst axis.</summary>
    private double _positionVarianceM2;

    /// <summary>Where new echoes belong.</summary>
    public int Submap => _isEnclosed ? map.Submaps.Latest : Submaps.Open;

    public MappingStatus Status { get; private set; }

    /// <summary>Of the last step, in its worst direction.</summary>
    public Innovation InnovationM { get; private set; }

    private Vec3 FromAnchorM => strapdown.PositionM - map.Submaps[map.Submaps.Latest].AnchorM;

    /// <summary>Before the echo joins the map.</summary>
    public void Sight(Vec3 pointM)
    {
        _echoes++;
        _highEchoes += pointM.Z > strapdown.PositionM.Z - AboutLevelM ? 1 : 0;
        if (map.Submaps.Latest != Submaps.Open && map.PlaneAt(pointM) is var (meanM, normal, varianceM2))
        {
            // Cauchy's weight, so that an echo from other rock in the same voxel counts for little.
            var (residualM, spreadM2) = (normal.Dot(pointM - meanM), varianceM2 + _leastVarianceM2);
            var weight = 1 / (spreadM2 * (1 + residualM * residualM / (4 * (spreadM2 + _positionVarianceM2))));
            _match.Add(normal, meanM - strapdown.PositionM, residualM, weight);
        }
    }

    /// <summary>At each step of the filter.</summary>
    /// <param name="heightM">Above the ground.</param>
    public void Weigh(double spanS, double heightM, bool isAtRest)
    {
        InnovationM = default;
        var isEnclosed = mission.MatchesScans && heightM > LeastHeightM
            && _highEchoes >= Math.Max(LeastHighEchoes, LeastHighShare * _echoes);
        var observed = map.Submaps.Latest == Submaps.Open || isAtRest ? 0 : Measure(spanS, isEnclosed);
        _unmatchedS = observed > 0 ? 0 : _unmatchedS + (isEnclosed ? spanS : 0);
        (Status, _isEnclosed) = (new(map.Cloud.Count, _match.Points, observed, _match.ResidualM), isEnclosed);
        (_echoes, _highEchoes) = (0, 0);
        _match.Clear();
    }

    /// <summary>Follows the filter's correction, once the pose has had its own.</summary>
    public void Correct(in StateVector error)
    {
        if (map.Submaps.Latest != Submaps.Open)
        {
            map.Submaps.MoveLatest(error.Block(State.MapPosition), error.Block(State.MapAttitude));
        }

        if (_isEnclosed && (map.Submaps.Latest == Submaps.Open || _unmatchedS > LostS) && map.Submaps.HasRoom)
        {
            BeginSubmap();
        }

        _positionVarianceM2 = 0;
        for (var axis = 0; axis < 3; axis++)
        {
            _positionVarianceM2 = Math.Max(_positionVarianceM2, filter.Variance(WeightsOf(Vec3.Axis(axis), Vec3.Zero)));
        }
    }

    /// <returns>How many directions were fused.</returns>
    private int Measure(double spanS, bool isEnclosed)
    {
        var travelM = isEnclosed ? strapdown.VelocityMps.Length * spanS : 0;
        filter.InflateBlock(State.MapPosition, BendM * BendM * travelM);
        filter.InflateBlock(State.MapAttitude, BendRad * BendRad * travelM);

        Span<MatchedDirection> directions = stackalloc MatchedDirection[ScanMatch.Directions];
        _match.Solve(directions);
        var (leverM, observed) = (_match.LeverM, 0);
        foreach (var direction in directions)
        {
            var weights = WeightsOf(direction.Shift, direction.Turn * leverM);
            if (direction.IsObserved)
            {
                // The echoes are a mean over the step, so they go with the pose at its middle.
                weights.SetBlock(State.Velocity, direction.Shift * (-spanS / 2));
                observed += Fuse(weights, direction) ? 1 : 0;
            }
            else if (isEnclosed)
            {
                Drag(weights, direction.Shift, direction.Turn / leverM);
            }
        }

        return observed;
    }

    private bool Fuse(in StateVector weights, in MatchedDirection direction)
    {
        var variance = (FixM * FixM + _match.ResidualM * _match.ResidualM / _match.Points) / direction.Strength;
        var innovation = Innovation.Of(direction.ErrorM, filter.Variance(weights) + variance, Gate);
        InnovationM = InnovationM.OrWorse(innovation);
        var agrees = innovation.TestRatio < 1;
        if (agrees)
        {
            filter.Update(weights, direction.ErrorM, variance);
        }

        return agrees;
    }

    /// <summary>
    /// In a direction that the walls do not fix, new rock is mapped wherever the vehicle thinks it is. So there the map
    /// takes on the vehicle's error, or meeting that rock later would seem to prove that there had been no drift.
    /// </summary>
    private void Drag(in StateVector weights, Vec3 shift, Vec3 turnRad)
    {
        StateVector shares = default;
        shares.SetBlock(State.MapPosition, shift - turnRad.Cross(FromAnchorM));
        shares.SetBlock(State.MapAttitude, turnRad);
        filter.Transfer(weights, shares);
    }

    /// <summary>How the errors of the pose and the map add up to an error of the vehicle against the map, in one direction.</summary>
    private StateVector WeightsOf(Vec3 shift, Vec3 turnM)
    {
        StateVector weights = default;
        weights.SetBlock(State.Position, shift);
        weights.SetBlock(State.Attitude, turnM);
        weights.SetBlock(State.MapPosition, -shift);
        weights.SetBlock(State.MapAttitude, -turnM - FromAnchorM.Cross(shift));
        return weights;
    }

    private void BeginSubmap()
    {
        map.Submaps.Begin(strapdown.PositionM);
        for (var axis = 0; axis < 3; axis++)
        {
            filter.Copy(State.Position + axis, to: State.MapPosition + axis);
            filter.Copy(State.Attitude + axis, to: State.MapAttitude + axis);
        }

        _unmatchedS = 0;
        events.Raise(EventKind.WallsAcquired, map.Submaps.Latest);
    }
}
