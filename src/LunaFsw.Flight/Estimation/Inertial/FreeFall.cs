using System.Runtime.CompilerServices;
using LunaFsw.Flight.Estimation.Ekf;
using LunaFsw.Maths;
using LunaFsw.Signals;

namespace LunaFsw.Flight.Estimation.Inertial;

/// <summary>
/// What a coast in vacuum tells the filter: only the jets push, so the accelerometer reads its bias, which at rest cannot be told
/// from tilt. The bias is the slope of a line through the velocity felt. Ringing, slosh and the lever arm only wobble about that line.
/// </summary>
internal sealed class FreeFall(ImuModel imu, Strapdown strapdown, ErrorStateEkf filter)
{
    private const int ShortestMs = 1000, LongestMs = 12_000;

    /// <summary>A coast ends when the push, smoothed over this time, passes this share of gravity. The jets alone stay under it.</summary>
    private const double SmoothingS = 0.2, PushedShare = 0.3;

    /// <summary>Of a push along the thrust axis, how much may show across it: a crooked engine, or an IMU askew.</summary>
    private const double CrookedShare = 0.01;

    /// <summary>Jets that yaw the vehicle push against each other. For each rad/s², this is what their mismatch leaves.</summary>
    private const double MismatchM = 0.002;

    // The wobble: slosh, and the turning of an IMU that is this far from where it is told. Each lasts about this long.
    private const double SloshMps = 0.002, LeverM = 0.04, WobbleS = 0.5;

    /// <summary>Sigmas. Past it, something pushes that the model knows nothing of.</summary>
    private const double Gate = 4;

    /// <summary>The place is left as it is. It would step by metres just as a leg ends, and cost seconds of settling.</summary>
    private const long Corrected = State.All & ~(3L << State.Position | 7L << State.MapPosition);

    private double _pushMps2;
    private Coast _open;
    private Coast? _closed;

    public void Restart() => (_pushMps2, _open, _closed) = (strapdown.GravityMps2, default, null);

    /// <summary>Every frame in flight.</summary>
    /// <param name="isWhole">The reading covers just this frame, and is not clipped.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Sample(in InertialReading reading, in ExpectedMotion expected, bool isWhole)
    {
        _pushMps2 += (expected.SpecificForceMps2.Z - _pushMps2) * (ImuModel.SampleS / SmoothingS);
        if (isWhole && _pushMps2 < PushedShare * strapdown.GravityMps2 && _open.Samples < LongestMs)
        {
            _open.Add(reading.Force, expected, strapdown.RateRadps);
        }
        else if (_open.Samples > 0)
        {
            (_closed, _open) = (_open.Samples >= ShortestMs ? _open : _closed, default);
        }
    }

    /// <summary>At each step of the filter.</summary>
    public void Weigh()
    {
        if (_closed is not { } coast)
        {
            return;
        }

        _closed = null;
        var (spanS, expectedMps2) = (coast.Samples * ImuModel.SampleS, coast.Expected.Mean(coast.Samples));
        var offMps2 = strapdown.CalibratedForce(coast.Felt.Mean(coast.Samples)) - expectedMps2;
        var wobble = SloshMps * SloshMps + LeverM * LeverM * coast.SquaredRates / coast.Samples;
        var variance = new Vec3(CrookedShare * expectedMps2.Z, MismatchM * coast.YawAccels / coast.Samples, 0).LengthSquared
            + wobble * 12 * WobbleS / (spanS * spanS * spanS) + imu.ForceVariance / coast.Samples;

        // Along the thrust axis the thrusters' errors outweigh the bias, and there the altimeter measures it. A push there is the ground's.
        var isFree = Math.Abs(offMps2.Z) < PushedShare * strapdown.GravityMps2 / 2;
        for (var axis = 0; axis < 2 && isFree; axis++)
        {
            StateVector weights = default;
            (weights[State.AccelBias + axis], weights[State.AccelWarming + axis]) = (1, strapdown.WarmedC);
            if (Innovation.Of(offMps2[axis], filter.Variance(weights) + variance, Gate).TestRatio < 1)
            {
                filter.Update(weights, offMps2[axis], variance, Corrected);
            }
        }
    }

    private struct Coast
    {
        public int Samples;
        public Trend Felt, Expected;
        public double SquaredRates, YawAccels;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Add(Vec3 feltMps2, in ExpectedMotion expected, Vec3 rateRadps)
        {
            Felt.Add(feltMps2, Samples);
            Expected.Add(expected.SpecificForceMps2, Samples++);
            SquaredRates += rateRadps.LengthSquared;
            YawAccels += Math.Abs(expected.AngularAccelRadps2.Z);
        }
    }

    /// <summary>The least-squares slope of a running sum, which is a mean that counts the two ends least.</summary>
    private struct Trend
    {
        private Vec3 _sum, _sums, _moments;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Add(Vec3 sample, int index)
        {
            _sum += sample;
            _sums += _sum;
            _moments += _sum * index;
        }

        public readonly Vec3 Mean(double count) => (_moments - _sums * ((count - 1) / 2)) * (12 / (count * (count * count - 1)));
    }
}
