using CsCheck;
using LunaFsw.Flight.Planning;
using LunaFsw.Maths;
using LunaFsw.Missions;
using LunaFsw.Missions.Vehicles;

namespace LunaFsw.Tests.Flight.Planning;

/// <summary>Variations on the reference sortie, whose pit is 100 m wide, 107 m deep and 200 m east of the pad.</summary>
internal static class Sorties
{
    public static readonly Mission Reference = Examples.ReferenceSortie;

    public static readonly Waypoint Home = Land(0, 0, 0);

    /// <summary>Any slope, with the exactly level and upright ones well represented.</summary>
    public static readonly Gen<Vec3> Directions = Gen.Select(
        Gen.OneOf(Between(-1, 1), Between(-1, 1), OneOf(-1.0, 0.0, 1.0)),
        Between(0, 2 * Math.PI),
        (up, bearing) => new Vec3(Math.Sin(bearing), Math.Cos(bearing), 0) * Math.Sqrt(1 - up * up) + Vec3.UnitZ * up);

    public static readonly Gen<Capability> Capabilities = Gen.Select(
        Between(5, 50), Between(1.1, 5), Between(700, 3000), Between(1, 4), Between(0.2, 1.3),
        Gen.OneOf(Between(0.2, 2), Gen.Const(double.PositiveInfinity)), Gen.OneOf(Between(0, 0.7), Gen.Const(0.0)),
        (kg, thrustShare, exhaustMps, g, tiltRad, lateralShare, liftShare) =>
            new Capability(kg, thrustShare * kg * g, exhaustMps, g, tiltRad, lateralShare * kg * g, liftShare));

    /// <summary>Evenly spread, where CsCheck's doubles favour round and tiny values.</summary>
    public static Gen<double> Between(double low, double high) =>
        Gen.Int[0, 1_000_000].Select(step => low + (high - low) * step / 1e6);

    public static Gen<double> OneOf(params double[] values) => Gen.Int[0, values.Length - 1].Select(index => values[index]);

    public static Waypoint Air(double eastM, double northM, double upM, double dwellS = 0) =>
        new(new(eastM, northM, upM), dwellS);

    public static Waypoint Land(double eastM, double northM, double upM, double dwellS = 0) =>
        Air(eastM, northM, upM, dwellS) with { Land = true };

    public static Mission Through(params Waypoint[] waypoints) => Reference with { Limits = new(), Waypoints = waypoints };

    public static Mission FlownBy(Vehicle vehicle) => Reference with { Vehicle = vehicle };

    public static Mission WithMain(Func<Thruster, Thruster> change) => FlownBy(Reference.Vehicle with
    {
        Thrusters = [.. Reference.Vehicle.Thrusters.Select(each => each.Name == Vehicle.MainName ? change(each) : each)],
    });

    /// <summary>The design study's point mass: the Moon, 150 s, and no limit on tilt to speak of.</summary>
    public static Capability Study(double massKg, double thrustN, double lateralThrustN = double.PositiveInfinity) =>
        new(massKg, thrustN, 150 * Units.StandardGravityMps2, 1.62, 80 * Units.RadPerDeg, lateralThrustN);
}
