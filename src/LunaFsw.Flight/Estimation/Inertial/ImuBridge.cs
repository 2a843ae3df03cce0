using System.Runtime.CompilerServices;
using LunaFsw.Flight.Estimation.Ekf;
using LunaFsw.Maths;
using LunaFsw.Missions.Vehicles;
using LunaFsw.Signals;

namespace LunaFsw.Flight.Estimation.Inertial;

/// <summary>
/// Carries the estimate across a gap in the IMU's samples on the thruster model. The rate after the gap shows how
/// wrong the model was, and the times at which the thrusters fired show how much of that became a wrong attitude.
/// </summary>
internal sealed class ImuBridge
{
    /// <summary>Bounds the cost of a long stall, which is then bridged in longer steps.</summary>
    private const int MaxSteps = 100;

    /// <summary>An IMU silent for longer may never return, so the covariance no longer waits for it.</summary>
    private const double PatienceS = 1.5;

    /// <summary>No model of a thruster is better than this share, whatever the file's dispersions.</summary>
    private const double LeastModelError = 0.01;

    /// <summary>The share of the steering torque that comes and goes unmodelled: unequal jets and valve delays.</summary>
    private const double JitterShare = 0.05;

    /// <summary>About a pulse: how long such an error lasts.</summary>
    private const double JitterS = 0.01;

    /// <summary>A thruster that switched as a stall began did so at a time known to this share of its response.</summary>
    private const double SwitchShare = 0.5;

    /// <summary>The ringing that a gap hides leaves its size times about this in the velocity and the attitude.</summary>
    private const double RingingS = 0.001;

    /// <summary>Ringing of less than this many sigma of a sample's noise is not worth the delay of smoothing.</summary>
    private const double QuietSigmas = 4;

    private static readonly Vec3 Ones = new(1, 1, 1);

    private readonly ImuModel _imu;
    private readonly Strapdown _strapdown;
    private readonly ErrorStateEkf _filter;
    private readonly double _steeringShare;
    private readonly double _mainResponseS;
    private readonly double _jetResponseS;
    private readonly Vec3 _offsetRadps2PerMps2;
    private readonly Vec3 _pushShare;
    private readonly QuietRate _quiet = new();

    private GapError _steering;
    private GapError _offset;
    private GapError _switch;
    private Vec3 _startRateVariance;
    private Vec3 _jitterRateVariance;
    private Vec3 _pushSigmaMps;
    private double _spanS;

    /// <summary>The bridged rate less the model's, at the end of the gap.</summary>
    private Vec3 _endOffModelRadps;

    /// <summary>Since the gap ended; 0 once it is closed.</summary>
    private int _samplesAfter;

    public ImuBridge(Vehicle vehicle, ImuModel imu, Strapdown strapdown, ErrorStateEkf filter)
    {
        (_imu, _strapdown, _filter) = (imu, strapdown, filter);
        (_mainResponseS, _jetResponseS) = (ResponseS(vehicle.MainValve, vehicle.MainLagMs), ResponseS(vehicle.JetValve, vehicle.JetLagMs));
        var sigma = vehicle.Dispersions;
        var misalignmentRad = sigma.ThrustMisalignmentDeg * Units.RadPerDeg;
        _steeringShare = new Vec3(sigma.AcsThrustPercent / 100, sigma.InertiaPercent / 100, LeastModelError).Length;

        // The main engine's line misses the centre of mass, which pitches and rolls the vehicle whenever it fires.
        var leverM = new Vec3(sigma.CentreOfMassMm / 1000, misalignmentRad * vehicle.Main.PositionM.Length, 0).Length;
        _offsetRadps2PerMps2 = new Vec3(leverM, leverM, 0).Over(vehicle.InertiaKgm2) * vehicle.WetMassKg;
        var across = Math.Max(misalignmentRad, LeastModelError / 2);
        _pushShare = new(across, across, Math.Max(sigma.MainThrustPercent / 100, LeastModelError));

        static double ResponseS(ValveTiming valve, double lagMs) => (lagMs + (valve.OpenDelayMs + valve.CloseDelayMs) / 4) / 1000;
    }

    public bool IsOpen { get; private set; }

    public Vibration Vibration { get; set; }

    private bool IsRinging => Vibration.RateRadps * Vibration.RateRadps > QuietSigmas * QuietSigmas * _imu.RateVariance;

    public void Restart() => (IsOpen, _samplesAfter) = (false, 0);

    /// <param name="before">What was expected in the last frame that ran. The valves stay as they are through a stall.</param>
    /// <param name="forceSigmaMps2">How wrong the expected force may be, apart from the thrusters' own errors.</param>
    public void Cross(in ExpectedMotion before, in ExpectedMotion expected, int gapMs, double forceSigmaMps2)
    {
        if (_samplesAfter > 0)
        {
            Close();
        }

        if (!IsOpen)
        {
            var samples = IsRinging ? QuietRate.WindowMs : 1;
            _strapdown.Assume(samples > 1 ? _quiet.OffModelRadps(samples) + _quiet.ModelRadps : _strapdown.RateRadps, default);
            Open(Ones * EndVariance(samples));
        }

        var steps = Math.Min(gapMs, MaxSteps);
        var stepS = gapMs * ImuModel.SampleS / steps;
        var (forceMps2, accelRadps2) = expected;
        var (fadingMps2, fadingRadps2) = (before.SpecificForceMps2 - forceMps2, before.AngularAccelRadps2 - accelRadps2);
        var pushKept = gapMs == 1 ? 0 : _mainResponseS / (_mainResponseS + stepS);
        var turnKept = gapMs == 1 ? 0 : _jetResponseS / (_jetResponseS + stepS);
        for (var step = 0; step < steps; step++)
        {
            (fadingMps2, fadingRadps2) = (fadingMps2 * pushKept, fadingRadps2 * turnKept);
            _strapdown.Assume(_strapdown.RateRadps + (accelRadps2 + fadingRadps2) * stepS, forceMps2 + fadingMps2);
            _strapdown.Advance(stepS);
            _quiet.Expect((accelRadps2 + fadingRadps2) * stepS);
            _steering = _steering.After(accelRadps2 * _steeringShare, stepS);
            _offset = _offset.After(_offsetRadps2PerMps2 * forceMps2.Z, stepS);
            _switch = _switch.After(fadingRadps2 * SwitchShare, stepS);
            _pushSigmaMps += Vec3.UnitZ * (fadingMps2.Length * SwitchShare * stepS);
        }

        var spanS = steps * stepS;
        _jitterRateVariance += Ones * (accelRadps2.LengthSquared * JitterShare * JitterShare * JitterS * spanS);
        _pushSigmaMps += (_pushShare * forceMps2.Length + Ones * forceSigmaMps2) * spanS;
        (_spanS, _endOffModelRadps) = (_spanS + spanS, _strapdown.RateRadps - _quiet.ModelRadps);
        if (_spanS > PatienceS && gapMs == 1)
        {
            Inflate(TurnVariance());
            Open(RateVariance());
        }
    }

    /// <summary>With each sample in flight, once it is sensed and before it is integrated.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Follow(in ExpectedMotion expected, int spanMs)
    {
        _quiet.Expect(expected.AngularAccelRadps2 * (spanMs * ImuModel.SampleS));
        _quiet.Add(_strapdown.RateRadps);
        if (IsOpen || _samplesAfter > 0)
        {
            (IsOpen, _samplesAfter) = (false, _samplesAfter + 1);
            if (_samplesAfter == QuietRate.WindowMs || !IsRinging)
            {
                Close();
            }
        }
    }

    /// <summary>Of the rate at one end of a gap, on each axis, by so many samples.</summary>
    private double EndVariance(int samples)
    {
        var ringingRadps = !IsRinging ? 0 : Vibration.RateRadps * (samples == QuietRate.WindowMs ? QuietRate.LeftShare : 1);
        return _imu.RateVariance + ringingRadps * ringingRadps / 3;
    }

    private void Close()
    {
        var (innovationRadps, endVariance) = (_quiet.OffModelRadps(_samplesAfter) - _endOffModelRadps, EndVariance(_samplesAfter));
        var covariance = _steering.Covariance + _offset.Covariance + _switch.Covariance
            + (_startRateVariance + _jitterRateVariance / 2) * _spanS;
        var gainS = covariance.Over(RateVariance() + Ones * endVariance);
        _strapdown.Turn(gainS.Times(innovationRadps));

        // An innovation that the model cannot explain, such as a failed thruster's, could have begun at any time in the gap.
        var unexplained = innovationRadps.Times(innovationRadps) - (RateVariance() + Ones * endVariance) * 9;
        unexplained = new(Math.Max(0, unexplained.X), Math.Max(0, unexplained.Y), Math.Max(0, unexplained.Z));
        Inflate(TurnVariance() - gainS.Times(covariance) + unexplained * (_spanS * _spanS / 12));
        _filter.InflateBlock(State.Attitude, Vibration.RateRadps * Vibration.RateRadps * (RingingS * RingingS));
        _filter.InflateBlock(State.Velocity, Vibration.ForceMps2 * Vibration.ForceMps2 * (RingingS * RingingS));
        _samplesAfter = 0;
    }

    private void Open(Vec3 rateVariance)
    {
        (IsOpen, _spanS, _startRateVariance) = (true, 0, rateVariance);
        _steering = _offset = _switch = default;
        _jitterRateVariance = _pushSigmaMps = Vec3.Zero;
    }

    private Vec3 RateVariance() =>
        _steering.RateVariance + _offset.RateVariance + _switch.RateVariance + _startRateVariance + _jitterRateVariance;

    private Vec3 TurnVariance() => _steering.TurnVariance + _offset.TurnVariance + _switch.TurnVariance
        + (_startRateVariance + _jitterRateVariance / 3) * (_spanS * _spanS);

    private void Inflate(Vec3 turnVariance)
    {
        _filter.InflateBlock(State.Attitude, _strapdown.BodyToSite, turnVariance);
        _filter.InflateBlock(State.Velocity, _strapdown.BodyToSite, _pushSigmaMps.Times(_pushSigmaMps));
    }
}
