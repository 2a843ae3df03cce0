using LunaFsw.Missions.Vehicles;

namespace LunaFsw.Flight.Planning;

/// <summary>The thrust of a blowdown vehicle against its mass. Past an empty tank it falls no further.</summary>
internal sealed record ThrustFall(Blowdown Blowdown, double WetMassKg, double PropellantKg)
{
    /// <summary>Where thrust over weight is least: before it the thrust falls faster than the mass, and after it slower.</summary>
    public double WeakestMassKg => Math.Min(WetMassKg, (Blowdown.GasRoomKg + WetMassKg) / (1 + Blowdown.PolytropicExponent));

    /// <returns>Null for a regulated feed.</returns>
    public static ThrustFall? Of(Vehicle vehicle) =>
        vehicle.Feed.Blowdown is { } blowdown ? new(blowdown, vehicle.WetMassKg, vehicle.PropellantKg) : null;

    /// <summary>Of the thrust at launch.</summary>
    public double ShareAt(double massKg) => Blowdown.PressureShare(Math.Clamp(WetMassKg - massKg, 0, PropellantKg));

    /// <summary>The growth of thrust over mass, as a multiple of what a steady thrust would give. Usually negative.</summary>
    public double GrowthAt(double massKg) => WetMassKg - massKg < PropellantKg
        ? 1 - Blowdown.PolytropicExponent * massKg / (Blowdown.GasRoomKg + WetMassKg - massKg)
        : 1;
}
