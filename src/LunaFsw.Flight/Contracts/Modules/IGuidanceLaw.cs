using LunaFsw.Maths;
using LunaFsw.Signals;

namespace LunaFsw.Flight;

/// <summary>
/// A guidance law for straight legs and hovers. The core still sequences the route, keeps the mission's tilt and thrust
/// limits, and flies diversions, fuel-optimal arcs and the final descent. Keeping to the leg's line and to the speed limit is the
/// law's task: only that line is known to be clear of rock.
/// </summary>
public interface IGuidanceLaw
{
    /// <summary>Called every 20 ms. Bring the vehicle to rest at the target: the core decides when it has arrived.</summary>
    /// <param name="state">The estimate.</param>
    /// <param name="target">The leg being flown.</param>
    /// <returns>The acceleration wanted, in m/s² in the site frame. Zero is a hover: the core adds what holds the weight.</returns>
    Vec3 Guide(in VehicleState state, in GuidanceTarget target);
}

/// <summary>The leg that an <see cref="IGuidanceLaw"/> flies, in the site frame.</summary>
public readonly record struct GuidanceTarget
{
    /// <summary>Where the leg began.</summary>
    public Vec3 FromM { get; init; }

    /// <summary>Where to come to rest. On a landing, it is the top of the final descent.</summary>
    public Vec3 ToM { get; init; }

    /// <summary>Along the leg; infinite if there is none.</summary>
    public double SpeedLimitMps { get; init; }

    /// <summary>The phase that the built-in law is in.</summary>
    public ThrustMode Mode { get; init; }

    /// <summary>What the built-in law asks for. Return it wherever your law has nothing to add.</summary>
    public Vec3 DefaultAccelerationMps2 { get; init; }
}
