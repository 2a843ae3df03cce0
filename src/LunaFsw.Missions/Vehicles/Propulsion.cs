using LunaFsw.Maths;

namespace LunaFsw.Missions.Vehicles;

/// <param name="Direction">Of the force on the vehicle; a unit vector.</param>
internal sealed record Thruster(string Name, double ThrustN, Vec3 PositionM, Vec3 Direction)
{
    public Vec3 ForceN => Direction * ThrustN;

    public Vec3 TorqueNm => PositionM.Cross(ForceN);
}

internal sealed record ValveTiming(double MinOnMs, double MinOffMs, double OpenDelayMs, double CloseDelayMs);

/// <summary>A regulated feed: thrust does not change as the tank empties.</summary>
internal sealed record Feed(double TankPressureBar)
{
    /// <summary>The transducer is chosen to work at the middle of its range.</summary>
    public double GaugeFullScaleBar => 2 * TankPressureBar;
}
