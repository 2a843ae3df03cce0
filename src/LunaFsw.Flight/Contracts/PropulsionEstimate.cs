using LunaFsw.Maths;

namespace LunaFsw.Flight;

/// <summary>What the IMU felt over one control period, less what the thrusters should have given. In body axes.</summary>
/// <param name="Measured">False if a sample was missing; the differences are then zero.</param>
internal readonly record struct MotionResidual(bool Measured, double SpanS, Vec3 VelocityMps, Vec3 RateRadps);

/// <summary>What has been learnt of the thrusters as they are built, as of the last control period.</summary>
internal struct PropulsionEstimate
{
    public MotionResidual Residual;

    /// <summary>Seconds of full thrust that each thruster should have given over the residual's span.</summary>
    public ReadOnlyMemory<double> FiredS;

    /// <summary>Every thruster's effect over that at launch: more as the mass falls, less as a blowdown tank's pressure does.</summary>
    public double Strength;

    /// <summary>The main engine's thrust over the file's at the same tank pressure.</summary>
    public double ThrustScale;

    /// <summary>The turn that the main engine gives at full thrust, as it never points quite through the centre of mass.</summary>
    public Vec3 MainAngularAccelRadps2;

    /// <summary>The engine has fired for long enough to show that turn.</summary>
    public bool KnowsMainTorque;

    /// <summary>A turn that no thruster's command explains.</summary>
    public Vec3 StrayAngularAccelRadps2;

    /// <summary>The recent mean push of the attitude thrusters along the main axis.</summary>
    public double SteeringLiftMps2;

    /// <summary>The mean push across the main axis, which a lean must cancel: a crooked engine, or jets that hold a torque.</summary>
    public Vec3 SidePushMps2;

    /// <summary>The recent flow of the attitude thrusters, but for the part that lifts.</summary>
    public double WastedKgps;

    /// <summary>What the tank should read, for the propellant burnt.</summary>
    public double ExpectedTankBar;
}

/// <summary>Where each valve and thruster should be now, by the commands and the vehicle file's delays and lag.</summary>
internal struct ThrusterStates
{
    /// <summary>Bit i is set while valve i has opened, and while thruster i gives any thrust.</summary>
    public uint Passing, Burning;

    /// <summary>For a valve that has not yet followed its command: how long until it does.</summary>
    public ReadOnlyMemory<int> MovesInMs;

    /// <summary>Each thruster's share of its full thrust.</summary>
    public ReadOnlyMemory<double> Levels;
}
