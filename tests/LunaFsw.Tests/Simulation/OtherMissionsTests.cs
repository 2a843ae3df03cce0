using CsCheck;
using LunaFsw.Flight;
using LunaFsw.Flight.Planning;
using LunaFsw.Maths;
using LunaFsw.Missions;
using LunaFsw.Missions.Sites;
using LunaFsw.Missions.Vehicles;
using LunaFsw.Signals;
using LunaFsw.Simulation;
using LunaFsw.Simulation.Results;
using static LunaFsw.Tests.Simulation.Flights;

namespace LunaFsw.Tests.Simulation;

/// <summary>Missions and vehicles that no gain was chosen for.</summary>
public sealed class OtherMissionsTests
{
    private static readonly Vehicle Drone = Examples.ReferenceSortie.Vehicle;

    private static readonly Mission Tour = new(
        "Tour", Drone, new Site(1.62, HeadingDeg: 200), new Limits(),
        [At(0, 0, 12, 1), At(-40, 50, 30, 2), At(-70, 10, 10), LandAt(-70, 10)]);

    private static readonly Dictionary<string, Mission> Missions = new()
    {
        ["sloping legs"] = Tour,
        ["tight limits"] = Tour with { Limits = new(LateralSpeedMps: 4, ClimbSpeedMps: 2, DescentSpeedMps: 1.5, TiltDeg: 12) },
        ["a crawl"] = Tour with
        {
            Limits = new(LateralSpeedMps: 0.2, DescentSpeedMps: 0.2),
            Waypoints = [At(0, 0, 6), LandAt(5, 0)],
        },
        ["a low pass"] = Tour with { Limits = new(ClearanceM: 1), Waypoints = [At(0, 0, 1), At(60, 0, 1), LandAt(70, 0)] },
        ["steep tilt"] = Tour with { Limits = new(TiltDeg: 70) },
        ["light with a strong engine"] = Tour with { Vehicle = Resized(wetKg: 8, propellantKg: 2, mainN: 90) },
        ["weak engine"] = Tour with { Vehicle = Resized(wetKg: 15, propellantKg: 3, mainN: 30) },
        ["heavy and slow to turn"] = Tour with { Vehicle = Resized(wetKg: 45, propellantKg: 9, mainN: 150, inertiaScale: 6) },
        ["slow valves"] = Tour with { Vehicle = Drone with { Valves = new(60, 60, 20, 15), ThrustLagMs = 30 } },
        ["light, strong and slow valves"] = Tour with
        {
            Vehicle = Resized(wetKg: 10, propellantKg: 2.5, mainN: 70) with { Valves = new(40, 40, 12, 8), ThrustLagMs = 20 },
        },
        ["ideal valves"] = Tour with { Vehicle = Drone with { Valves = new(0, 0, 0, 0), ThrustLagMs = 0 } },
        ["six jets at odd angles"] = Tour with { Vehicle = Drone with { Thrusters = [.. SixJets(), Drone.Main] } },
        ["Mars"] = Tour with { Site = new(3.71), Vehicle = Resized(wetKg: 15, propellantKg: 4, mainN: 110) },
        ["Earth"] = Tour with { Site = new(9.81), Vehicle = Resized(wetKg: 15, propellantKg: 6, mainN: 260) },
        ["Europa"] = Tour with { Site = new(1.31) },
        ["Ceres"] = Tour with { Site = new(0.28) },
        ["small steps and a repeat"] = Tour with
        {
            Waypoints = [At(0, 0, 2, 1), At(0, 0, 2, 1), At(0.3, 0, 2.2, 1), At(2, 1, 2, 1), At(2, 1, 6), LandAt(0, 0)],
        },
        ["straight to a landing and on"] = Tour with { Waypoints = [LandAt(30, -20, waitS: 3), LandAt(0, 0)] },
        ["shallow pit, floor landing"] = Tour with
        {
            Site = new(1.62, new Pit(-60, -60, 70, 25)),
            Waypoints = [At(-60, -60, 15), LandAt(-60, -60, -25, waitS: 5), At(-60, -60, 12), LandAt(0, 0)],
        },
        ["deep pit, ends on the floor"] = Tour with
        {
            Site = new(1.62, new Pit(0, 120, 90, 150)),
            Waypoints = [At(0, 120, 20, 1), LandAt(0, 120, -150)],
        },
        ["Mare Tranquillitatis"] = Examples.Load("mare-tranquillitatis.toml"),
        ["Marius Hills"] = Examples.Load("marius-hills.toml"),
    };

    public static TheoryData<string> Names => [.. Missions.Keys];

    [Theory]
    [MemberData(nameof(Names))]
    public void It_flies_as_written(string name)
    {
        for (ulong seed = 1; seed <= 3; seed++)
        {
            Simulator.Fly(Missions[name], new(seed, Disperse: seed > 1)).AssertFlownAsWritten();
        }
    }

    [Fact]
    public void Random_routes_keep_within_two_and_a_half_metres_of_their_lines()
    {
        var waypoint = Gen.Select(Gen.Int[-60, 60], Gen.Int[-60, 60], Gen.Int[6, 60], Gen.Int[0, 1], (e, n, u, s) => At(e, n, u, s));
        Gen.Select(waypoint.Array[3], Gen.Int[20, 60], Gen.ULong).Check(
            sample =>
            {
                var mission = Tour with { Waypoints = [.. sample.Item1, LandAt(0, 0)], Limits = new(TiltDeg: sample.Item2) };
                var flight = Simulator.Fly(mission, new(sample.Item3, Disperse: true));

                flight.AssertFlownAsWritten();
                var route = Route.For(mission);
                var inTheAir = flight.Estimates.Select(row => row.Status).Where(status => status.ThrustMode != ThrustMode.Off);
                Assert.InRange(inTheAir.Max(status => OffLineM(route[status.Leg], status.PositionM)), 0, 2.5);
            },
            count: 20);
    }

    [Fact]
    public void A_mission_that_the_plan_rules_out_is_refused_with_no_valve_opened()
    {
        var flight = Simulator.Fly(Tour with { Site = new(9.81) }, new());

        Assert.Equal(Outcome.Refused, flight.Summary.Outcome);
        Assert.EndsWith(flight.Plan.Refusals[0], flight.Summary.Reason);
        Assert.Empty(flight.ValveEdges);
    }

    [Theory]
    [InlineData(158, -30, 12, "30 m above")]
    [InlineData(144, 0, 3, "30 m below")]
    public void A_drift_across_the_rim_ends_softly_but_is_not_landed(double eastM, double upM, ulong seed, string where)
    {
        var barelyAligned = Drone with { Imu = Drone.Imu with { AlignS = 1 } };
        var mission = new Mission(
            "By the rim", barelyAligned, new(1.62, new Pit(200, 0, 100, 30)), new(),
            [At(0, 0, 20, 80), At(eastM, 0, 20), LandAt(eastM, 0, upM)]);

        var flight = Simulator.Summarise(mission, new(seed, Disperse: true));

        Assert.Equal((Outcome.Aborted, $"It landed safely, but {where} its last waypoint."), (flight.Outcome, flight.Reason));
    }

    private static double OffLineM(RouteLeg leg, Vec3 positionM)
    {
        var spanM = leg.ToM - leg.FromM;
        return (leg.FromM + spanM * Math.Clamp((positionM - leg.FromM).Dot(spanM) / spanM.LengthSquared, 0, 1) - positionM).Length;
    }

    private static Vehicle Resized(double wetKg, double propellantKg, double mainN, double? inertiaScale = null) => Drone with
    {
        WetMassKg = wetKg,
        PropellantKg = propellantKg,
        InertiaKgm2 = Drone.InertiaKgm2 * (inertiaScale ?? wetKg / Drone.WetMassKg),
        Thrusters = [.. Drone.Thrusters.Select(jet => jet with { ThrustN = jet == Drone.Main ? mainN : Math.Max(2, mainN / 40) })],
    };

    /// <summary>Three canted pairs, 120° apart: no jet turns the vehicle about one axis alone.</summary>
    private static IEnumerable<Thruster> SixJets() => Enumerable.Range(0, 6).Select(i =>
    {
        var around = Quat.FromRotationVector(Vec3.UnitZ * (0.3 + i / 2 * 2 * Math.PI / 3));
        return new Thruster($"jet{i}", 2.5, around.Rotate(new(0.15, 0, 0)), around.Rotate(new(0, i % 2 == 0 ? 0.6 : -0.6, 0.8)));
    });
}
