using LunaFsw.Maths;
using LunaFsw.Missions.Vehicles;

namespace LunaFsw.Plant.Ground;

/// <summary>Tells a landing from a bounce, and holds every contact against the vehicle's limits.</summary>
internal sealed class LandingJudge(TouchdownLimits limits, Legs legs, double gravityMps2)
{
    /// <summary>A vehicle that has stood is flying once it has moved this far up or down; less is chatter at lift-off.</summary>
    private const double LiftOffM = 0.05;

    /// <summary>Until it has stood, it must pass a perfect bounce by this much, since the engine may still be burning.</summary>
    private const double BounceMarginM = 0.25;

    /// <summary>Unbroken contact for this long ends a landing: four periods of the legs.</summary>
    private const double StandS = 0.5;

    /// <summary>Tilted this far, the centre of mass is outside the feet whichever way it leans.</summary>
    private readonly double _toppledCosine = -legs.FootZM / Math.Sqrt(legs.FootZM * legs.FootZM + legs.SpanM * legs.SpanM / 2);

    private double _contactS = StandS;
    private double _contactUpM;
    private double _flightHeightM = LiftOffM;

    public bool Flying { get; private set; }

    public int TouchdownCount { get; private set; }

    public BodyState LastTouchdown { get; private set; }

    /// <summary>No foot touches.</summary>
    public void InTheAir(in BodyState body)
    {
        _contactS = 0;
        Flying = Flying || Math.Abs(body.PositionM.Z - _contactUpM) > _flightHeightM;
    }

    /// <summary>The vehicle has been put in the air by hand.</summary>
    public void Release() => (Flying, _contactS) = (true, 0);

    /// <summary>The landing is over.</summary>
    public void HasStood() => _flightHeightM = LiftOffM;

    /// <summary>Something touches for the next <paramref name="forS"/>. The ground has not pushed back yet.</summary>
    public Wreck OnTheGround(in BodyState body, double forS)
    {
        var wreck = _contactS == 0 ? Arrive(body) : Wreck.None;
        _contactUpM = body.PositionM.Z;
        _contactS += forS;
        if (_contactS >= StandS)
        {
            HasStood();
        }

        return wreck == Wreck.None && body.BodyToSite.AxisZ.Z < _toppledCosine ? Wreck.TippedOver : wreck;
    }

    private Wreck Arrive(in BodyState body)
    {
        var velocity = body.VelocityMps;
        var wreck = -velocity.Z > limits.VerticalMps ? Wreck.HardLanding
            : velocity.Horizontal.Length > limits.HorizontalMps ? Wreck.SlidingLanding
            : Flying && body.BodyToSite.TiltRad > limits.TiltDeg * Units.RadPerDeg ? Wreck.TiltedLanding
            : Wreck.None;
        if (Flying)
        {
            Flying = false;
            TouchdownCount++;
            LastTouchdown = body;
            _flightHeightM = BounceMarginM + velocity.Z * velocity.Z / (2 * gravityMps2);
        }

        return wreck;
    }
}
