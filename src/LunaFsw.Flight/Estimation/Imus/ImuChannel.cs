using System.Runtime.CompilerServices;
using LunaFsw.Flight.Estimation.Inertial;
using LunaFsw.Maths;
using LunaFsw.Missions.Vehicles;
using LunaFsw.Signals;

namespace LunaFsw.Flight.Estimation.Imus;

/// <summary>One IMU: its samples screened and moved to the centre of mass, and its vibration, clipping and temperature.</summary>
internal sealed class ImuChannel(ImuSpec spec)
{
    /// <summary>Silences are counted up to a day, so that they never wrap.</summary>
    public const int LongestSilenceMs = 86_400_000;

    /// <summary>The lever arm's acceleration comes from a rate smoothed over this, or it would only multiply the ringing.</summary>
    private const double LeverSmoothingS = 0.01;

    /// <summary>Of a block of 10 ms in the levels, which then follow over half a second: a few pulses of the engine.</summary>
    private const double BlockShare = 0.02;

    private readonly ImuScreen _screen = new(spec);
    private readonly Vec3 _leverM = spec.PositionM;
    private bool _hasLever;
    private InertialReading _reading;
    private Vec3 _smoothRadps;
    private SampleMean _rate;
    private SampleMean _force;
    private double _rateVariance;
    private double _forceVariance;
    private float? _thermometerC;
    private double? _startC;

    /// <summary>The last usable one.</summary>
    public ref readonly InertialReading Reading => ref _reading;

    /// <summary>Since the last usable sample.</summary>
    public int SilentMs { get; private set; }

    public long ClippedSamples { get; private set; }

    /// <summary>Since alignment began; 0 without a thermometer.</summary>
    public double WarmedC { get; private set; }

    /// <summary>The spread of the samples within each 10 ms, which holds nearly all that rings at 80 Hz or more.</summary>
    public Vibration Vibration => new(Math.Sqrt(_forceVariance), Math.Sqrt(_rateVariance));

    /// <summary>At rest the lever arm would add nothing but the gyro's noise.</summary>
    public void SetMoving(bool isMoving) => (_hasLever, _smoothRadps) = (isMoving && _leverM != Vec3.Zero, _reading.Rate);

    public void Restart() => (_startC, WarmedC) = (null, 0);

    /// <returns>Whether the sample is usable.</returns>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Take(in ImuSample sample, int elapsedMs, int longestClipMs)
    {
        if (sample.Status == ImuStatus.Saturated)
        {
            ClippedSamples++;
        }

        if (!_screen.Passes(sample, longestClipMs))
        {
            SilentMs = Math.Min(SilentMs + elapsedMs, LongestSilenceMs);
            return false;
        }

        (SilentMs, _thermometerC) = (0, sample.TemperatureC);
        _reading = new(sample.RateRadps, _hasLever ? sample.SpecificForceMps2 - LeverMps2(sample) : sample.SpecificForceMps2);
        _rate.Add(sample.RateRadps);
        _force.Add(sample.SpecificForceMps2);
        return true;
    }

    /// <summary>Every 10 ms.</summary>
    public void EndBlock()
    {
        if (_rate.Count > 1)
        {
            _rateVariance += (_rate.Spread - _rateVariance) * BlockShare;
            _forceVariance += (_force.Spread - _forceVariance) * BlockShare;
        }

        _rate = _force = default;
        if (_thermometerC is { } nowC && float.IsFinite(nowC))
        {
            _startC ??= nowC;
            WarmedC += (nowC - _startC.Value - WarmedC) * BlockShare;
        }
    }

    /// <summary>α × r + ω × (ω × r). Whatever the smoothing delays, it gives back later, so no velocity is lost.</summary>
    private Vec3 LeverMps2(in ImuSample sample)
    {
        var spanS = sample.SpanMs * ImuModel.SampleS;
        var changeRadps = (sample.RateRadps - _smoothRadps) * Math.Min(1, spanS / LeverSmoothingS);
        _smoothRadps += changeRadps;
        return (changeRadps / spanS).Cross(_leverM) + _smoothRadps.Cross(_smoothRadps.Cross(_leverM));
    }
}
