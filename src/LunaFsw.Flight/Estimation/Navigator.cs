using LunaFsw.Flight.Estimation.Altimetry;
using LunaFsw.Flight.Estimation.Ekf;
using LunaFsw.Flight.Estimation.Imus;
using LunaFsw.Flight.Estimation.Inertial;
using LunaFsw.Flight.Estimation.Mapping;
using LunaFsw.Maths;
using LunaFsw.Missions;
using LunaFsw.Signals;

namespace LunaFsw.Flight.Estimation;

/// <summary>Where the vehicle is, how it lies, what is below it, and how well each is known. See docs/navigation.md.</summary>
internal sealed class Navigator
{
    /// <summary>Errors grow over seconds, so the covariance need move only ten times a second.</summary>
    private const int StepMs = 100;

    /// <summary>Standing still, one long mean is as good as five short ones.</summary>
    private const int StillStepMs = 500;

    /// <summary>Before the first look at gravity: more than any pad that the vehicle could stand on.</summary>
    private const double UnknownTiltRad = 0.1;

    /// <summary>The lander's heading defines the site's north, so only levelling on a slope disturbs it, unless the files say more.</summary>
    private const double HeadingRad = 1e-4;

    /// <summary>Near the ground and slower than this, the vehicle is standing on it.</summary>
    private const double StandingMps = 0.05;

    /// <summary>The share of the weight by which the legs' push may then be misjudged.</summary>
    private const double StandingSigmaShare = 0.25;

    // An acceleration may clip for this long: a peak of ringing in the air, and the legs' first blow near the ground.
    private const int RingingClipMs = 6, BlowClipMs = 20;

    // Of its size, what a clipped sample may hide, one sigma: a peak of ringing little, and a blow about as much again.
    private const double RingingClipShare = 0.15, BlowClipShare = 1;

    /// <summary>Dust hangs in the beam for about this long after the engine's last pulse.</summary>
    private const int DustMs = 1000;

    private readonly Quat _heading;
    private readonly double _headingVariance;
    private readonly double _leverVariance;
    private readonly ErrorStateEkf _filter;
    private readonly Transition _transition;
    private readonly ImuModel _imu;
    private readonly ImuFrontEnd _imus;
    private readonly Strapdown _strapdown;
    private readonly ImuBridge _bridge;
    private readonly Alignment _alignment;
    private readonly FreeFall? _freeFall;
    private readonly KnockDetector _knocks = new();
    private readonly BeamHistory _beams;
    private readonly RangeWindow _ranges;
    private readonly GroundTracker _ground;
    private readonly AltimeterStatus _standing;
    private ExpectedMotion _lastExpected;
    private bool _atRest;
    private int _sinceStepMs;
    private long _nowMs;
    private long _blownMs = -DustMs;
    private (long TimeMs, Vec3 RestingMps2) _departure;
    private int _jumps;

    /// <summary>What the present run of clipped samples has added to the model's velocity, in case the run proves to be a fault.</summary>
    private Vec3 _clippedMps;

    public Navigator(Mission mission, EventQueue events, RockMap? map = null)
    {
        var (vehicle, gravityMps2) = (mission.Vehicle, mission.Site.GravityMps2);
        (_filter, _transition) = (new(map is null ? State.MapPosition : State.Count), new(gravityMps2));
        _heading = Quat.FromHeading(mission.Site.HeadingDeg * Units.RadPerDeg);
        var (askewDeg, leverM) = (vehicle.Imus.Max(imu => imu.Tolerances.AxesDeg), vehicle.Imus.Max(imu => imu.Tolerances.PositionM));
        _headingVariance = new Vec3(HeadingRad, mission.Site.HeadingSigmaDeg * Units.RadPerDeg, askewDeg * Units.RadPerDeg).LengthSquared;
        _leverVariance = leverM * leverM;
        (_imu, _strapdown) = (new(vehicle), new(gravityMps2));
        _imus = new(mission, _imu, _strapdown, events);
        _bridge = new(vehicle, _imu, _strapdown, _filter);
        _alignment = new(_imu, _strapdown, _filter, events);
        _freeFall = vehicle.CarouselDps > 0 ? new(_imu, _strapdown, _filter) : null;
        _beams = new(vehicle.Altimeter, _strapdown);
        _ranges = new(vehicle, _beams);
        _ground = new(mission.Site, vehicle.Altimeter, _strapdown, _filter);
        _standing = new(events);
        Walls = map is null ? null : new(mission, map, _strapdown, _filter, events);
        Restart();
    }

    /// <summary>True on the pad and after a confirmed landing, false from the launch command.</summary>
    public bool AtRest
    {
        get => _atRest;
        set
        {
            if (_atRest && !value)
            {
                Depart();
            }

            _imus.SetMoving(!value);
            _atRest = value;
        }
    }

    /// <summary>Null without a scanner.</summary>
    public WallTracker? Walls { get; }

    public Vec3 PositionM => _strapdown.PositionM;

    public Vec3 VelocityMps => _strapdown.VelocityMps;

    public Quat BodyToSite => _strapdown.BodyToSite;

    /// <summary>The latest, in body axes, with the sensor's errors taken out.</summary>
    public Vec3 RateRadps => _strapdown.RateRadps;

    /// <summary>The latest, in body axes, with the sensor's errors taken out.</summary>
    public Vec3 SpecificForceMps2 => _strapdown.ForceMps2;

    public Vec3 PositionSigmaM { get; private set; }

    public Vec3 VelocitySigmaMps { get; private set; }

    /// <summary>About east, north and up.</summary>
    public Vec3 AttitudeSigmaRad { get; private set; }

    /// <summary>The <c>up</c> that the vehicle would have, standing on what lies below it.</summary>
    public double GroundUpM => _ground.BelowUpM;

    /// <summary>One sigma of the height above that ground; metres when only the map is known.</summary>
    public double GroundSigmaM => _ground.BelowSigmaM;

    /// <summary>This frame's motion came from the thruster model, not from a sample.</summary>
    public bool ImuBridged { get; private set; }

    /// <summary>Since the last usable sample.</summary>
    public int ImuSilentMs { get; private set; }

    /// <summary>Since the last well-formed frame, with or without an echo.</summary>
    public int AltimeterSilentMs { get; private set; }

    /// <summary>Frames arrive but are not believed.</summary>
    public bool AltimeterRejected => _standing.IsRejected;

    /// <summary>Why, on the ground.</summary>
    public LimitCheck AltimeterMisfit => _ground.Misfit;

    public Vec3 GyroBiasRadps => _strapdown.GyroBiasRadps;

    /// <summary>One sigma of that bias, across the thrust axis.</summary>
    public double TiltDriftSigmaRadps { get; private set; }

    /// <summary>On the ground, by the accelerometer.</summary>
    public double TiltRateRadps => _alignment.TiltRateRadps;

    /// <summary>How far the pose lags the vehicle, by the IMUs' declared delay.</summary>
    public double PoseAgeS => _imus.DelayS;

    public ImuStanding Imus => _imus.Standing;

    public Vibration Vibration => _imus.Vibration;

    /// <summary>The acceleration of a knock in the last 10 ms, while the vehicle stood.</summary>
    public double? KnockMps2 { get; private set; }

    /// <summary>As of the filter's last step.</summary>
    public FilterStatus Status { get; private set; }

    /// <summary>The feet may be touching.</summary>
    public bool NearGround => Estimate.MayTouch(PositionM.Z - GroundUpM, GroundSigmaM);

    /// <summary>The vehicle stands at the origin on its heading. All is forgotten but the sensors' silences.</summary>
    public void Restart()
    {
        (_atRest, _sinceStepMs, _lastExpected) = (true, 0, default);
        _filter.Clear();
        _filter.Inflate(State.Attitude, UnknownTiltRad * UnknownTiltRad);
        _filter.Inflate(State.Attitude + 1, UnknownTiltRad * UnknownTiltRad);
        _filter.Inflate(State.Attitude + 2, _headingVariance);
        _imu.AddPriors(_filter);
        _transition.Clear();
        _strapdown.Restart(_heading);
        _imus.Restart();
        _knocks.Restart();
        _freeFall?.Restart();
        _bridge.Restart();
        _alignment.Restart();
        _ranges.Restart(_filter);
        _ground.Restart();
        _standing.Restart();
        PublishSigmas();
    }

    /// <summary>The vehicle has been knocked on the pad.</summary>
    public void ForgetLevel() => _alignment.ForgetLevel();

    /// <summary>Every frame.</summary>
    /// <param name="second">Missing if there is no second IMU.</param>
    /// <param name="elapsedMs">1, or more after a stall. A sample covers the last of them, and more if a FIFO kept them.</param>
    public void Integrate(in ImuSample first, in ImuSample second, int elapsedMs, in ExpectedMotion expected)
    {
        elapsedMs = Math.Clamp(elapsedMs, 1, ImuChannel.LongestSilenceMs);
        (_sinceStepMs, _nowMs) = (_sinceStepMs + elapsedMs, _nowMs + elapsedMs);
        AltimeterSilentMs = Math.Min(AltimeterSilentMs + elapsedMs, ImuChannel.LongestSilenceMs);
        var isClipped = first.Status == ImuStatus.Saturated || second.Status == ImuStatus.Saturated;
        var longestClipMs = !isClipped || _alignment.IsStill ? 0 : NearGround ? BlowClipMs : RingingClipMs;
        var coveredMs = Math.Min(_imus.Take(first, second, elapsedMs, longestClipMs, expected, out var reading), elapsedMs);
        ImuBridged = coveredMs == 0;
        if (ImuBridged)
        {
            ImuSilentMs = Math.Min(ImuSilentMs + elapsedMs, ImuChannel.LongestSilenceMs);
            _strapdown.Push(isClipped ? -_clippedMps : Vec3.Zero);
            Bridge(expected, elapsedMs);
        }
        else
        {
            ImuSilentMs = 0;
            Use(reading, coveredMs, elapsedMs - coveredMs, expected);
        }

        if (!_atRest)
        {
            _freeFall?.Sample(reading, expected, isWhole: coveredMs == 1 && elapsedMs == 1 && !isClipped);
        }

        _clippedMps = isClipped && !ImuBridged ? WeighClipping(_imus.ClippedMps2(first, second), expected) : Vec3.Zero;
        _lastExpected = expected;
    }

    /// <summary>Every frame, after <see cref="Integrate"/>.</summary>
    public void Observe(in RangeSample range)
    {
        if (range.Status == RangeStatus.Valid)
        {
            AltimeterSilentMs = 0;
            _ranges.Add(range.RangeM, _nowMs, PoseAgeS, _alignment.IsStill);
            _imus.Voter?.Observe(range.RangeM);
        }
        else if (range.Status == RangeStatus.NoReturn)
        {
            AltimeterSilentMs = 0;
            _ranges.AddNoReturn();
        }
    }

    /// <summary>Every 10 ms.</summary>
    public void Filter()
    {
        _imus.EndBlock(_alignment.IsStill, mayBeStruck: NearGround && !_alignment.IsStill);
        _bridge.Vibration = _imus.Vibration;
        FollowVote();
        _beams.Add(_nowMs);
        KnockMps2 = _knocks.EndBlock();
        _blownMs = _lastExpected.SpecificForceMps2.Z > _strapdown.GravityMps2 / 2 ? _nowMs : _blownMs;
        if (!_alignment.IsStill)
        {
            _strapdown.HandOver(_transition);
        }

        if (_sinceStepMs >= (_alignment.IsRefining ? StillStepMs : StepMs))
        {
            Step();
        }
    }

    /// <param name="missedMs">Of a stall, before the frames that the reading covers.</param>
    private void Use(in InertialReading reading, int coveredMs, int missedMs, in ExpectedMotion expected)
    {
        if (missedMs > 0)
        {
            Bridge(expected, missedMs);
        }

        _strapdown.Sense(reading);
        if (_atRest)
        {
            _alignment.Sample();
            _knocks.Add(reading);
        }

        if (!_alignment.IsStill)
        {
            _bridge.Follow(expected, coveredMs);
            _strapdown.Advance(coveredMs * ImuModel.SampleS);
        }
    }

    private Vec3 WeighClipping(double clippedMps2, in ExpectedMotion expected)
    {
        var hiddenMps = clippedMps2 * ImuModel.SampleS * (NearGround ? BlowClipShare : RingingClipShare);
        _filter.InflateBlock(State.Velocity, hiddenMps * hiddenMps);
        return clippedMps2 > 0 ? _clippedMps + (_strapdown.ForceMps2 - expected.SpecificForceMps2) * ImuModel.SampleS : Vec3.Zero;
    }

    private void FollowVote()
    {
        if (_imus.Voter is not { } voter)
        {
            return;
        }

        _imu.Hear(voter.Alone);
        if (voter.Alone is { } survivor && !_alignment.IsStill)
        {
            _imu.AddLoss(_filter, survivor, _departure.RestingMps2, (_nowMs - _departure.TimeMs) * ImuModel.SampleS);
        }

        if (voter.Jumps != _jumps)
        {
            _jumps = voter.Jumps;
            _beams.Clear();
        }
    }

    private void Step()
    {
        var spanS = _sinceStepMs * ImuModel.SampleS;
        _sinceStepMs = 0;
        _imu.AddDrift(_filter, spanS);
        if (!_alignment.IsStill)
        {
            _transition.WarmedC = _strapdown.WarmedC;
            _filter.Propagate(_transition);
            _imu.AddIntegratedNoise(_filter, _transition.SpanS, _imus.Vibration);
            _transition.Clear();
        }

        var measurement = _ranges.Take(isBlown: _nowMs - _blownMs < DustMs);
        var verdict = _atRest ? _ground.Stand(measurement) : _ground.Fly(measurement, spanS);
        if (measurement.IsDusty || measurement.Echo == Echo.Nonsense)
        {
            _imus.Voter?.DiscardRanges();
        }

        Walls?.Weigh(spanS, PositionM.Z - GroundUpM, _atRest);
        _alignment.EndWindow(spanS);
        _freeFall?.Weigh();

        var error = _filter.TakeError();
        _strapdown.Correct(error);
        _strapdown.Warm(_imus.WarmedC);
        _ranges.Correct(error);
        _ground.Correct(error[State.Ground]);
        Walls?.Correct(error);
        if (_alignment.IsStill)
        {
            _bridge.Restart();
            _strapdown.Stop();
        }

        _standing.Note(verdict, spanS, GroundUpM);
        PublishSigmas();
        PublishStatus();
    }

    private void Depart()
    {
        if (_alignment.IsStill)
        {
            Step();
            _departure = (_nowMs, _strapdown.RestingForceMps2);
            _imu.AddRounding(_filter);
            _imu.AddSlope(_filter, _departure.RestingMps2);
            _imus.Voter?.Depart();
        }

        _alignment.Release();
        _knocks.Restart();
    }

    private void Bridge(in ExpectedMotion expected, int gapMs)
    {
        var restingMps2 = _strapdown.RestingForceMps2;
        if (_alignment.IsStill)
        {
            _strapdown.Assume(Vec3.Zero, restingMps2);
            return;
        }

        // A touchdown may hide in the gap, so the altimeter must be free to say that the descent has stopped.
        if (!_bridge.IsOpen && NearGround && VelocityMps.Z < 0)
        {
            _filter.Inflate(State.Velocity + 2, VelocityMps.Z * VelocityMps.Z);
        }

        // The thruster model knows nothing of the legs, which carry whatever weight the engine does not.
        var standing = _atRest || (NearGround && VelocityMps.Length < StandingMps);
        var carried = standing && expected.SpecificForceMps2.Z < restingMps2.Z;
        var motion = carried ? new(restingMps2, Vec3.Zero) : expected;
        _bridge.Cross(standing ? motion : _lastExpected, motion, gapMs, standing ? StandingSigmaShare * _strapdown.GravityMps2 : 0);
    }

    private void PublishSigmas()
    {
        // The pose is the IMU's, which turns about a centre of mass that is not quite where it is told.
        PositionSigmaM = new(SigmaM(0), SigmaM(1), SigmaM(2));
        VelocitySigmaMps = _filter.Sigma(State.Velocity);
        AttitudeSigmaRad = _filter.Sigma(State.Attitude);
        TiltDriftSigmaRadps = Math.Sqrt(Math.Max(_filter.Variance(State.GyroBias), _filter.Variance(State.GyroBias + 1)));

        double SigmaM(int axis) => Math.Sqrt(Math.Max(0, _filter.Variance(State.Position + axis)) + _leverVariance);
    }

    private void PublishStatus() => Status = new()
    {
        AltimeterM = _ground.InnovationM,
        ScanMatchM = Walls?.InnovationM ?? default,
        RestRateRadps = _alignment.Innovations.RateRadps,
        RestForceMps2 = _alignment.Innovations.ForceMps2,
        AltimeterDelayS = _ranges.DelayS,
        Vibration = _imus.Vibration,
        ClippedSamples = Imus.First.ClippedSamples + Imus.Second.ClippedSamples,
        ImusInUse = ImuBridged ? 0 : _imus.Alone is { } alone ? 1u << alone : 3,
    };
}
