using LunaFsw.Maths;
using LunaFsw.Simulation.Results;

namespace LunaFsw.Simulation;

/// <summary>The vehicle as the plant has it at one instant: a row of <c>truth.csv</c>.</summary>
public sealed class TrueState
{
    private readonly TruthRow _row;

    internal TrueState(TruthRow row) => _row = row;

    /// <summary>From the launch command.</summary>
    public double TimeS => _row.TS;

    /// <summary>Of the centre of mass, in the site frame.</summary>
    public Vec3 PositionM => _row.PositionM;

    /// <summary>In the site frame.</summary>
    public Vec3 VelocityMps => _row.VelocityMps;

    /// <summary>The attitude.</summary>
    public Quat BodyToSite => _row.BodyToSite;

    /// <summary>In body axes.</summary>
    public Vec3 RateRadps => _row.RateRadps;

    /// <summary>With the propellant that is left.</summary>
    public double MassKg => _row.MassKg;

    /// <summary>Whether the vehicle touches the ground.</summary>
    public bool IsInContact => _row.Contact;
}
