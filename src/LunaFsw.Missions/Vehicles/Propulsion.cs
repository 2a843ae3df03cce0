using LunaFsw.Maths;

namespace LunaFsw.Missions.Vehicles;

/// <param name="Direction">Of the force on the vehicle; a unit vector.</param>
internal sealed record Thruster(string Name, double ThrustN, Vec3 PositionM, Vec3 Direction)
{
    /// <summary>Null for the vehicle's, like the next two.</summary>
    public double? IspS { get; init; }

    public ValveTiming? Valve { get; init; }

    public double? LagMs { get; init; }

    public Vec3 ForceN => Direction * ThrustN;

    public Vec3 TorqueNm => PositionM.Cross(ForceN);
}

internal readonly record struct ValveTiming(double MinOnMs, double MinOffMs, double OpenDelayMs, double CloseDelayMs)
{
    /// <summary>The longer of each time.</summary>
    public ValveTiming Slowest(ValveTiming other) => new(
        Math.Max(MinOnMs, other.MinOnMs),
        Math.Max(MinOffMs, other.MinOffMs),
        Math.Max(OpenDelayMs, other.OpenDelayMs),
        Math.Max(CloseDelayMs, other.CloseDelayMs));
}

/// <summary>A tank with no regulator: its gas expands into the room that the propellant leaves, with p·Vⁿ constant.</summary>
/// <param name="GasVolumeL">At launch.</param>
internal sealed record Blowdown(double GasVolumeL, double PolytropicExponent, double PropellantDensityKgpl)
{
    /// <summary>The propellant that would fill the gas's volume at launch.</summary>
    public double GasRoomKg => GasVolumeL * PropellantDensityKgpl;

    /// <summary>Of the pressure at launch. Thrust and flow are in proportion.</summary>
    public double PressureShare(double burntKg) => Portable.Exp(-PolytropicExponent * Portable.Log(1 + burntKg / GasRoomKg));
}

/// <param name="TankPressureBar">At launch, where every thruster gives its file's thrust.</param>
/// <param name="Blowdown">Null if a regulator holds that pressure.</param>
internal sealed record Feed(double TankPressureBar, Blowdown? Blowdown = null)
{
    /// <summary>The transducer is chosen to work at the middle of its range.</summary>
    public double GaugeFullScaleBar => 2 * TankPressureBar;
}
