using LunaFsw.Flight.Estimation.Altimetry;
using LunaFsw.Flight.Estimation.Ekf;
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

    /// <summary>The lander's heading defines the site's north, so only levelling on a slope disturbs it.</summary>
    private const double HeadingRad = 1e-4;

    /// <summary>Near the ground and slower than this, the vehicle is standing on it.</summary>
    private const double StandingMps = 0.05;

    /// <summary>The share of the weight by which the legs' push may then be misjudged.</summary>
    private const double StandingSigmaShare = 0.25;

    /// <summary>What a clipped sample of a touchdown may hide: about as much again as it shows.</summary>
    private const double ClippedMps = 0.1;

    /// <summary>Silences are counted up to a day, so that they never wrap.</summary>
    private const int LongestSilenceMs = 86_400_000;

    private readonly Quat _heading;
    private readonly ErrorStateEkf _filter;
    private readonly Transition _transition = new();
    private readonly ImuModel _imu;
    private readonly ImuScreen _screen;
    private readonly Strapdown _strapdown;
    private readonly ImuBridge _bridge;
    private readonly Alignment _alignment;
    private readonly RangeWindow _ranges;
    private readonly GroundTracker _ground;
    private readonly AltimeterStatus _standing;
    private ExpectedMotion _lastExpected;
    private bool _atRest;
    private int _sinceStepMs;

    public Navigator(Mission mission, EventQueue events, RockMap? map = null)
    {
        _filter = new(map is null ? State.MapPosition : State.Count);
        _heading = Quat.FromHeading(mission.Site.HeadingDeg * Units.RadPerDeg);
        _imu = new(mission.Vehicle);
        _screen = new(_imu.StuckRepeats);
        _strapdown = new(mission.Site.GravityMps2);
        _bridge = new(mission.Vehicle, _imu, _strapdown, _filter);
        _alignment = new(_imu, _strapdown, _filter, events);
        _ranges = new(mission.Vehicle, _strapdown);
        _ground = new(mission.Site, _strapdown, _filter);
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

    /// <summary>On the ground, by the accelerometer.</summary>
    public double TiltRateRadps => _alignment.TiltRateRadps;

    /// <summary>The feet may be touching.</summary>
    public bool NearGround => Estimate.MayTouch(PositionM.Z - GroundUpM, GroundSigmaM);

    /// <summary>The vehicle stands at the origin on its heading. All is forgotten but the sensors' silences.</summary>
    public void Restart()
    {
        (_atRest, _sinceStepMs, _lastExpected) = (true, 0, default);
        _filter.Clear();
        _filter.Inflate(State.Attitude, UnknownTiltRad * UnknownTiltRad);
        _filter.Inflate(State.Attitude + 1, UnknownTiltRad * UnknownTiltRad);
        _filter.Inflate(State.Attitude + 2, HeadingRad * HeadingRad);
        _imu.AddPriors(_filter);
        _transition.Clear();
        _strapdown.Restart(_heading);
        _bridge.Restart();
        _alignment.Restart();
        _ranges.Restart();
        _ground.Restart();
        _standing.Restart();
        PublishSigmas();
    }

    /// <summary>Every frame.</summary>
    /// <param name="elapsedMs">1, or more after a stall. The sample covers only the last of them.</param>
    public void Integrate(in ImuSample imu, int elapsedMs, in ExpectedMotion expected)
    {
        elapsedMs = Math.Clamp(elapsedMs, 1, LongestSilenceMs);
        _sinceStepMs += elapsedMs;
        AltimeterSilentMs = Math.Min(AltimeterSilentMs + elapsedMs, LongestSilenceMs);
        ImuBridged = !_screen.Passes(imu) && !AdmitTouchdown(imu);
        if (ImuBridged)
        {
            ImuSilentMs = Math.Min(ImuSilentMs + elapsedMs, LongestSilenceMs);
            Bridge(expected, elapsedMs);
        }
        else
        {
            ImuSilentMs = 0;
            Use(imu, elapsedMs, expected);
        }

        _lastExpected = expected;
    }

    /// <summary>Every frame, after <see cref="Integrate"/>.</summary>
    public void Observe(in RangeSample range)
    {
        if (range.Status == RangeStatus.Valid)
        {
            AltimeterSilentMs = 0;
            _ranges.Add(range.RangeM, _alignment.IsStill);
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
        if (!_alignment.IsStill)
        {
            _strapdown.HandOver(_transition);
        }

        if (_sinceStepMs >= (_alignment.IsRefining ? StillStepMs : StepMs))
        {
            Step();
        }
    }

    private void Use(in ImuSample imu, int elapsedMs, in ExpectedMotion expected)
    {
        if (elapsedMs > 1)
        {
            Bridge(expected, elapsedMs - 1);
        }

        if (_bridge.IsOpen)
        {
            _bridge.Close(_strapdown.CalibratedRate(imu), expected);
        }

        _strapdown.Sense(imu);
        if (_atRest)
        {
            _alignment.Sample();
        }

        if (!_alignment.IsStill)
        {
            _strapdown.Advance(ImuModel.SampleS);
        }
    }

    private void Step()
    {
        var spanS = _sinceStepMs * ImuModel.SampleS;
        _sinceStepMs = 0;
        _imu.AddDrift(_filter, spanS);
        if (!_alignment.IsStill)
        {
            _filter.Propagate(_transition);
            _imu.AddIntegratedNoise(_filter, _transition.SpanS);
            _transition.Clear();
        }

        var measurement = _ranges.Take();
        var verdict = _atRest ? _ground.Stand(measurement) : _ground.Fly(measurement, spanS);
        Walls?.Weigh(spanS, PositionM.Z - GroundUpM, _atRest);
        _alignment.EndWindow(spanS);

        var error = _filter.TakeError();
        _strapdown.Correct(error);
        _ground.Correct(error[State.Ground]);
        Walls?.Correct(error);
        if (_alignment.IsStill)
        {
            _strapdown.Stop();
        }

        _standing.Note(verdict, spanS, GroundUpM);
        PublishSigmas();
    }

    private void Depart()
    {
        if (_alignment.IsStill)
        {
            Step();
            _imu.AddRounding(_filter);
        }

        _alignment.Release();
    }

    private bool AdmitTouchdown(in ImuSample imu)
    {
        if (_alignment.IsStill || !NearGround || !_screen.PassesAsTouchdown(imu))
        {
            return false;
        }

        _filter.InflateBlock(State.Velocity, ClippedMps * ClippedMps);
        return true;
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
        PositionSigmaM = _filter.Sigma(State.Position);
        VelocitySigmaMps = _filter.Sigma(State.Velocity);
        AttitudeSigmaRad = _filter.Sigma(State.Attitude);
    }
}
