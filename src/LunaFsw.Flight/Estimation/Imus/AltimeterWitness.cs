using LunaFsw.Flight.Estimation.Ekf;
using LunaFsw.Flight.Estimation.Inertial;
using LunaFsw.Maths;
using LunaFsw.Missions;
using LunaFsw.Missions.Vehicles;

namespace LunaFsw.Flight.Estimation.Imus;

/// <summary>
/// Asks the altimeter which of two IMUs is wrong. Each carries a pose of its own, uncorrected, from the moment that they came apart.
/// By the right one the ground stays put; by the wrong one it rises or sinks ever faster.
/// </summary>
internal sealed class AltimeterWitness(Mission mission)
{
    /// <summary>The ranges of so many blocks of 10 ms make one height of the ground.</summary>
    private const int LookBlocks = 50;

    private const int LeastRanges = 10;

    /// <summary>How fast the ground may seem to move by a healthy IMU, for the error of its vertical speed.</summary>
    private const double DriftMps = 0.06;

    /// <summary>And by this much for each metre that the footprint travels: steep ground, and a beam that is late and askew.</summary>
    private const double Slope = 0.2;

    /// <summary>The culprit must be this many times past that, at this many looks in a row, while the other is within it.</summary>
    private const double ClearTimes = 2;
    private const int ClearLooks = 2;

    private readonly AltimeterSpec _spec = mission.Vehicle.Altimeter;
    private readonly Strapdown[] _poses = [new(mission.Site.GravityMps2), new(mission.Site.GravityMps2)];
    private readonly Vec3[] _sumM = new Vec3[2];
    private readonly Vec3[] _lastFootprintM = new Vec3[2];
    private double _noiseM;
    private int _ranges;
    private int _blocks;
    private bool _hasLast;
    private (int Suspect, int Looks) _case;

    public Strapdown PoseBy(int imu) => _poses[imu];

    /// <param name="blended">The estimate by the weighted mean of the two.</param>
    public void Open(Strapdown blended, in StateVector secondLessFirst, double secondShare)
    {
        for (var imu = 0; imu < 2; imu++)
        {
            StateVector shift = default;
            shift.Add(secondLessFirst, imu - secondShare);
            _poses[imu].Become(blended);
            _poses[imu].Correct(shift);
            _sumM[imu] = default;
        }

        (_ranges, _blocks, _hasLast, _case) = (0, 0, false, default);
    }

    public void Advance(int imu, in InertialReading reading, double spanS)
    {
        _poses[imu].Sense(reading);
        _poses[imu].Advance(spanS);
    }

    public void Observe(double rangeM)
    {
        for (var imu = 0; imu < 2; imu++)
        {
            _sumM[imu] += _poses[imu].PositionM + _poses[imu].BodyToSite.Rotate(_spec.PositionM + _spec.Direction * rangeM);
        }

        (_ranges, _noiseM) = (_ranges + 1, _spec.NoiseAtM(rangeM));
    }

    /// <summary>Every 10 ms.</summary>
    /// <returns>The IMU that is wrong, once that is clear.</returns>
    public int? Testify()
    {
        if (++_blocks < LookBlocks)
        {
            return null;
        }

        var isSeen = _ranges >= LeastRanges;
        var (first, second) = isSeen ? (Look(0), Look(1)) : default;
        var mostM = DriftMps * LookBlocks / 100 + Slope * Math.Min(first.Horizontal.Length, second.Horizontal.Length)
            + 4 * _noiseM / Math.Sqrt(Math.Max(1, _ranges));
        var (firstM, secondM) = (Math.Abs(first.Z), Math.Abs(second.Z));
        var isClear = isSeen && _hasLast && Math.Min(firstM, secondM) < mostM && Math.Max(firstM, secondM) > ClearTimes * mostM;
        var suspect = firstM > secondM ? 0 : 1;
        _case = (suspect, !isClear ? 0 : suspect == _case.Suspect ? _case.Looks + 1 : 1);
        (_ranges, _blocks, _hasLast, _sumM[0], _sumM[1]) = (0, 0, isSeen, default, default);
        return _case.Looks >= ClearLooks ? suspect : null;
    }

    /// <returns>How far the footprint has moved since the last look.</returns>
    private Vec3 Look(int imu)
    {
        var beforeM = _lastFootprintM[imu];
        _lastFootprintM[imu] = _sumM[imu] / _ranges;
        return _lastFootprintM[imu] - beforeM;
    }
}
