using System.Runtime.CompilerServices;
using LunaFsw.Flight.Estimation.Ekf;
using LunaFsw.Maths;
using LunaFsw.Signals;

namespace LunaFsw.Flight.Estimation.Inertial;

/// <summary>
/// What standing on the ground tells the filter: the velocity is zero, the gyro reads its bias, and the accelerometer reads
/// gravity. It serves on the pad and after every landing.
/// </summary>
internal sealed class Alignment(ImuModel imu, Strapdown strapdown, ErrorStateEkf filter, EventQueue events)
{
    // The legs have stopped ringing when the vehicle turns, accelerates and shakes less than this, beyond the IMU's noise.
    private const double CalmRadps = 0.01;
    private const double CalmShareOfGravity = 0.1;
    private const double CalmShakeMps2 = 0.05;

    /// <summary>One calm window may be the turn of a slow rock; by the end of the next the ringing is gone.</summary>
    private const int CalmWindows = 2;

    /// <summary>What that shake amounts to at the legs' 8 Hz.</summary>
    private const double StillMps = 0.001;

    /// <summary>Further from the estimate than this many sigma, a measurement is not noise.</summary>
    private const double Gate = 6;

    /// <summary>Nothing that stands keeps turning for this many windows, so the bias must be what is wrong.</summary>
    private const int LongestNudgeWindows = 4;

    /// <summary>
    /// After a landing, sloshing propellant may rock the legs for many seconds. The turn is then followed until it has been still for
    /// this long, and is a bias only once it adds up to more than this.
    /// </summary>
    private const double RockingS = 2, MostRockRad = 1 * Units.RadPerDeg;

    /// <summary>How far a knock may have left the vehicle from where the gyro followed it to.</summary>
    private const double KnockedTiltRad = 0.5 * Units.RadPerDeg;

    private SampleMean _rate;
    private SampleMean _force;
    private SampleMean _lastForce;
    private bool _levelled;
    private bool _isKnocked;
    private int _calmWindows;
    private int _nudgedWindows;

    /// <summary>Null on the pad, and once the turn has proved to be a bias.</summary>
    private (double LeftS, Vec3 TurnRad)? _rocking;

    /// <summary>The vehicle does not move, so nothing is integrated.</summary>
    public bool IsStill { get; private set; }

    /// <summary>Still, and past the first coarse look at gravity.</summary>
    public bool IsRefining => IsStill && _levelled;

    /// <summary>How fast gravity turned in body axes between the last two windows at rest; zero if noise could explain it.</summary>
    public double TiltRateRadps { get; private set; }

    /// <summary>Of the last window, on its worst axis.</summary>
    public (Innovation RateRadps, Innovation ForceMps2) Innovations { get; private set; }

    public void Restart()
    {
        Release();
        (IsStill, _levelled, _rocking) = (true, false, null);
    }

    /// <summary>After a knock the tilt is measured anew. The gyro's bias is no worse for it.</summary>
    public void ForgetLevel()
    {
        _isKnocked = true;
        filter.Inflate(State.Attitude, KnockedTiltRad * KnockedTiltRad);
        filter.Inflate(State.Attitude + 1, KnockedTiltRad * KnockedTiltRad);
    }

    /// <summary>The vehicle may move from now on.</summary>
    public void Release()
    {
        (IsStill, _calmWindows, _nudgedWindows, TiltRateRadps) = (false, 0, 0, 0);
        _rate = _force = _lastForce = default;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Sample()
    {
        _rate.Add(strapdown.RateRadps);
        _force.Add(strapdown.ForceMps2);
    }

    /// <summary>Uses the samples since the last call.</summary>
    public void EndWindow(double spanS)
    {
        Innovations = default;
        if (_rate.Count > 0 && IsStill)
        {
            Refine(spanS);
        }
        else if (_rate.Count > 0)
        {
            AwaitCalm();
        }

        _rate = _force = default;
    }

    private static bool Exceeds(double size, double limit, double variance) => size > limit + Gate * Math.Sqrt(variance);

    private void AwaitCalm()
    {
        var accelMps2 = (_force.Mean - strapdown.RestingForceMps2).Length;
        var moving = Exceeds(_rate.Mean.Length, CalmRadps, imu.RateVariance / _rate.Count)
            || Exceeds(accelMps2, CalmShareOfGravity * strapdown.GravityMps2, imu.ForceVariance / _force.Count)
            || _force.Shake(imu.ForceVariance) > CalmShakeMps2 * CalmShakeMps2;
        _calmWindows = moving ? 0 : _calmWindows + 1;
        if (_calmWindows < CalmWindows)
        {
            return;
        }

        for (var axis = 0; axis < 3; axis++)
        {
            // A speed that the filter cannot account for came from the blow of landing, and says nothing of the flight.
            var (state, errorMps) = (State.Velocity + axis, -strapdown.VelocityMps[axis]);
            filter.Inflate(state, Exceeds(Math.Abs(errorMps), StillMps, filter.Variance(state)) ? errorMps * errorMps : 0);
            filter.Update(state, errorMps, StillMps * StillMps);
        }

        imu.AddSlope(filter, strapdown.RestingForceMps2);
        (IsStill, _rocking) = (true, (0, Vec3.Zero));
    }

    private void Refine(double spanS)
    {
        if (!_levelled)
        {
            AdmitBias(_rate.Mean);
            Level(_force.Mean);
        }

        WatchGravity();
        if (WasNudged(spanS))
        {
            return;
        }

        var restingMps2 = strapdown.RestingForceMps2;
        for (var axis = 0; axis < 3; axis++)
        {
            StateVector gyro = default, accel = default;
            (gyro[State.GyroBias + axis], gyro[State.GyroWarming + axis]) = (1, strapdown.WarmedC);
            gyro[State.GyroPerLift + axis] = restingMps2.Z - strapdown.GravityMps2;
            accel.SetBlock(State.Attitude, strapdown.BodyToSite.Rotate(Vec3.Axis(axis).Cross(restingMps2)));
            (accel[State.AccelBias + axis], accel[State.AccelWarming + axis]) = (1, strapdown.WarmedC);
            accel[State.AccelScale + axis] = restingMps2[axis];
            Innovations = (
                Innovations.RateRadps.OrWorse(Fuse(gyro, _rate.Mean[axis], _rate.VarianceOfMean(imu.RateVariance))),
                Innovations.ForceMps2.OrWorse(Fuse(accel, (_force.Mean - restingMps2)[axis], _force.VarianceOfMean(imu.ForceVariance))));
        }
    }

    private Innovation Fuse(in StateVector weights, double measured, double variance) =>
        Innovation.Of(measured, filter.Update(weights, measured, variance), Gate);

    /// <summary>The first look at the gyro is its bias, whatever the vehicle file expected. The arming checks judge its size.</summary>
    private void AdmitBias(Vec3 rateRadps)
    {
        if (IsBeyondBias(rateRadps))
        {
            filter.InflateBlock(State.GyroBias, rateRadps.LengthSquared);
            events.Raise(EventKind.GyroBiasLarge, value: rateRadps.Length * Units.DegPerRad);
        }
    }

    private void WatchGravity()
    {
        // The mean force of a window that holds a knock is not gravity's.
        TiltRateRadps = 0;
        if (_lastForce.Count > 0 && !_isKnocked)
        {
            var turnRad = (_force.Mean.Normalized() - _lastForce.Mean.Normalized()).Length;
            var variance = imu.ForceVariance / _force.Count + imu.ForceVariance / _lastForce.Count;
            var betweenS = (_force.Count + _lastForce.Count) * ImuModel.SampleS / 2;
            TiltRateRadps = Exceeds(turnRad * strapdown.GravityMps2, 0, variance) ? turnRad / betweenS : 0;
        }

        (_lastForce, _isKnocked) = (_isKnocked ? default : _force, false);
    }

    private bool IsBeyondBias(Vec3 rateRadps) =>
        Exceeds(rateRadps.Length, 0, filter.Sigma(State.GyroBias).LengthSquared + imu.RateVariance / _rate.Count);

    /// <summary>Pitch and then roll, which leaves body x in the vertical plane of its heading.</summary>
    private void Level(Vec3 forceMps2)
    {
        var (x, y, z) = forceMps2;
        strapdown.Turn(Vec3.UnitY * Portable.Atan2(-x, Math.Sqrt(y * y + z * z)));
        strapdown.Turn(Vec3.UnitX * Portable.Atan2(y, z));
        _levelled = true;
    }

    /// <summary>Follows a vehicle that was knocked, or whose foot sank, rather than learning the turn as a bias.</summary>
    private bool WasNudged(double spanS)
    {
        var rateRadps = _rate.Mean;
        var nudged = IsBeyondBias(rateRadps);
        if (_rocking is var (leftS, turnRad))
        {
            (leftS, turnRad) = (nudged ? RockingS : leftS - spanS, turnRad + rateRadps * spanS);
            nudged = leftS > 0;
            _rocking = turnRad.Length > MostRockRad ? null : (leftS, nudged ? turnRad : Vec3.Zero);
        }

        _nudgedWindows = nudged && _rocking is null ? _nudgedWindows + 1 : 0;
        if (nudged)
        {
            // The turn's sigma is its own size, in case it was a change of bias after all.
            strapdown.Turn(rateRadps * spanS);
            filter.InflateBlock(State.Attitude, rateRadps.LengthSquared * spanS * spanS);
            filter.InflateBlock(State.GyroBias, _nudgedWindows >= LongestNudgeWindows ? rateRadps.LengthSquared : 0);
        }

        return nudged;
    }
}
