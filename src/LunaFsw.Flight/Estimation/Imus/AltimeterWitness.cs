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

    /// <summary>The IMU in use is wrong if it is this many times past that, so many looks in a row, and the other is within it.</summary>
    private const double ClearTimes = 1.5;
    private const int ClearLooks = 2;

    /// <summary>To overturn a clear finding of the thruster model, the ground must move this many times less by the other IMU.</summary>
    private const double OverturnTimes = 3;

    /// <summary>
    /// The other can blame any misfit on a travel that it only imagines. So it is wrong once the IMU in use has fitted for this many
    /// looks, over which the two have come this far apart: the vehicle cannot lean so far unseen.
    /// </summary>
    private const int ProvingLooks = 12;
    private const double ProvingRad = 20 * Units.RadPerDeg;

    /// <summary>Farther apart, one pose is nonsense, and could fit by chance where the other meets a cliff.</summary>
    private const double HopelessRad = 40 * Units.RadPerDeg;

    private readonly AltimeterSpec _spec = mission.Vehicle.Altimeter;
    private readonly Strapdown[] _poses = [new(mission.Site.GravityMps2), new(mission.Site.GravityMps2)];
    private readonly Vec3[] _sumM = new Vec3[2];
    private readonly Vec3[] _lastFootprintM = new Vec3[2];
    private double _noiseM;
    private int _ranges;
    private int _blocks;
    private bool _hasLast;
    private bool _isSpoilt;
    private int _fits;
    private int _misfits;

    public bool IsHopeless { get; private set; }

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

        (_ranges, _blocks, _hasLast, _fits, _misfits, IsHopeless) = (0, 0, false, 0, 0, false);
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

    /// <summary>The ranges since the last look were dusty, or no ground's at all.</summary>
    public void Discard() => _isSpoilt = true;

    /// <summary>Every 10 ms.</summary>
    /// <param name="isVouchedFor">The thruster model has clearly found for the IMU in use.</param>
    /// <returns>The IMU that is wrong, once that is clear.</returns>
    public int? Testify(int inUse, bool isVouchedFor)
    {
        if (++_blocks < LookBlocks)
        {
            return null;
        }

        var isSeen = _ranges >= LeastRanges && !_isSpoilt;
        var (own, other) = isSeen ? (Look(inUse), Look(1 - inUse)) : default;
        var isWrong = own.RiseM > ClearTimes * own.MostM && other.RiseM < (isVouchedFor ? own.RiseM / OverturnTimes : other.MostM);
        (_fits, _misfits) = isSeen && _hasLast ? (own.RiseM < own.MostM ? _fits + 1 : 0, isWrong ? _misfits + 1 : 0) : default;
        (_ranges, _blocks, _hasLast, _isSpoilt, _sumM[0], _sumM[1]) = (0, 0, isSeen, false, default, default);
        var apartRad = (_poses[0].BodyToSite.AxisZ - _poses[1].BodyToSite.AxisZ).Length;
        IsHopeless = apartRad > HopelessRad;
        return _misfits >= ClearLooks ? inUse : _fits >= ProvingLooks && apartRad > ProvingRad ? 1 - inUse : null;
    }

    /// <returns>How far the ground has risen or sunk since the last look, and how far it may.</returns>
    private (double RiseM, double MostM) Look(int imu)
    {
        var beforeM = _lastFootprintM[imu];
        _lastFootprintM[imu] = _sumM[imu] / _ranges;
        var movedM = _lastFootprintM[imu] - beforeM;
        return (Math.Abs(movedM.Z), DriftMps * LookBlocks / 100 + Slope * movedM.Horizontal.Length + 4 * _noiseM / Math.Sqrt(_ranges));
    }
}
