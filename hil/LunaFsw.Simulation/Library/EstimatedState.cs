using LunaFsw.Maths;
using LunaFsw.Signals;
using LunaFsw.Simulation.Results;

namespace LunaFsw.Simulation;

/// <summary>What the flight software believes and intends at one instant.</summary>
public sealed class EstimatedState
{
    private readonly FlightStatus _status;

    internal EstimatedState(EstimateRow row) => (TimeS, _status) = row;

    /// <summary>From the launch command.</summary>
    public double TimeS { get; }

    /// <summary>The flight mode.</summary>
    public FlightMode Mode => _status.Mode;

    /// <summary>What the main engine is doing.</summary>
    public ThrustMode ThrustMode => _status.ThrustMode;

    /// <summary>The gravest that the standing conditions call for.</summary>
    public Response Response => _status.Response;

    /// <summary>The end of the leg being flown, in the site frame.</summary>
    public Vec3 TargetM => _status.TargetM;

    /// <summary>Of the centre of mass, in the site frame.</summary>
    public Vec3 PositionM => _status.PositionM;

    /// <summary>The EKF's 1σ of position, on each axis.</summary>
    public Vec3 PositionSigmaM => _status.PositionSigmaM;

    /// <summary>In the site frame.</summary>
    public Vec3 VelocityMps => _status.VelocityMps;

    /// <summary>The attitude.</summary>
    public Quat BodyToSite => _status.BodyToSite;

    /// <summary>In body axes.</summary>
    public Vec3 RateRadps => _status.RateRadps;

    /// <summary>Of the feet, above the ground last measured.</summary>
    public double HeightAboveGroundM => _status.HeightAboveGroundM;

    /// <summary>With the propellant that is left.</summary>
    public double MassKg => _status.MassKg;
}
