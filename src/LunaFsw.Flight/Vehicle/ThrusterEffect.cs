using LunaFsw.Maths;
using LunaFsw.Missions.Vehicles;

namespace LunaFsw.Flight.Vehicles;

/// <summary>What one thruster at full thrust does to the full vehicle, in body axes. A lighter one feels it in proportion.</summary>
/// <param name="WastedShare">Of its flow: what does not stand in for the main engine's.</param>
internal readonly record struct ThrusterEffect(Vec3 AccelerationMps2, Vec3 AngularAccelRadps2, double FlowKgps, double WastedShare)
{
    public static ThrusterEffect[] AllOf(Vehicle vehicle) =>
    [
        .. vehicle.Thrusters.Select((thruster, index) => new ThrusterEffect(
            thruster.ForceN / vehicle.WetMassKg,
            thruster.TorqueNm.Over(vehicle.InertiaKgm2),
            thruster.ThrustN / vehicle.ExhaustSpeedMpsOf(index),
            1 - thruster.Direction.Z * (vehicle.IspSOf(index) / vehicle.MainIspS))),
    ];

    /// <summary>The size of a typical jet's turn, to which thresholds and priors are scaled.</summary>
    public static double MeanJetRadps2(Vehicle vehicle) => AllOf(vehicle)
        .Where((_, index) => index != vehicle.MainIndex).Select(jet => jet.AngularAccelRadps2.Length).DefaultIfEmpty().Average();
}
