using LunaFsw.Flight.Executive;
using LunaFsw.Flight.Planning;
using LunaFsw.Maths;
using LunaFsw.Missions;
using LunaFsw.Missions.Faults;
using LunaFsw.Signals;
using LunaFsw.Simulation.Results;
using LunaFsw.Telemetry.Dictionary;

namespace LunaFsw.Tests.Survival;

public sealed class ArmingTests
{
    private static readonly Mission Reference = Examples.ReferenceSortie;

    [Theory]
    [InlineData("AltimeterDropout", -100, 0, "altimeter-alive")]
    [InlineData("AltimeterDropout", -20, 0, "altimeter-alive")]
    [InlineData("AltimeterDropout", -0.05, 0, "altimeter-alive")]
    [InlineData("AltimeterStuck", -20, 0, "altimeter-plausible")]
    [InlineData("AltimeterOffset", -20, 20, "altimeter-plausible")]
    [InlineData("ImuDropout", -100, 0, "imu-alive")]
    [InlineData("ImuStuck", -0.05, 0, "imu-alive")]
    [InlineData("BatterySag", -5, 14, "bus-voltage")]
    public void A_fault_on_the_pad_is_refused_by_name(string kind, double atS, double value, string check) =>
        AssertRefused(new(Reference, 1, new Fault(Enum.Parse<FaultKind>(kind), atS, Value: value)), check);

    [Theory]
    [InlineData(1.5)]
    [InlineData(2.3)]
    public void A_tank_that_cannot_fly_the_plan_and_its_reserve_is_refused(double propellantKg) =>
        AssertRefused(new(Reference with { Vehicle = Reference.Vehicle with { PropellantKg = propellantKg } }, 1), "propellant");

    [Fact]
    public void A_glitch_at_the_launch_command_only_delays_it() =>
        new Timeline(Reference, 1, new Fault(FaultKind.ImuDropout, -0.05, ForS: 0.2)).Within(0.22, "mode-flying").Ends(Outcome.Landed);

    [Theory]
    [InlineData("AltimeterStuck", 0, "the altimeter is frozen: .* repeated one range \\d+ times, where the limit is 40")]
    [InlineData("AltimeterOffset", 2, "puts the ground (1.9|2.0). m from the feet, and the limit is 0.5. m")]
    [InlineData("AltimeterGarbage", 0, "ranges scatter over .* m, and the limit is|no reading has come for")]
    [InlineData("ImuStuck", 0, "the IMU is frozen: it has repeated one sample for 0.(49|5.) s, and the limit is 0.001 s")]
    [InlineData("ImuSaturated", 0, "at the end of its range for 0.(49|5.) s")]
    [InlineData("ImuDropout", 0, "no reading has come for 0.(49|5.) s")]
    [InlineData("BatterySag", 14, "the bus is at 14.0 V, and the limit is 15.. V")]
    public void A_refusal_gives_the_quantity_its_value_and_its_limit(string kind, double value, string words) =>
        Assert.Matches(words, new Timeline(Reference, 1, [new(Enum.Parse<FaultKind>(kind), -20, Value: value)], false).Summary.Reason);

    [Theory]
    [InlineData(15, "tank-pressure failed: the tank is at 15.0 bar, and the limit is 19.8 bar")]
    [InlineData(30, "tank-pressure failed: the tank is at 30.0 bar, and the limit is 24.2 bar")]
    public void The_tank_must_be_at_pressure(double tankBar, string words) =>
        Assert.Contains(words, Assert.Single(Refusals(_ => Vec3.Zero, tankBar: tankBar)));

    [Fact]
    public void A_real_IMU_under_a_lunar_mission_is_told_so() => Assert.Matches(
        "at-rest failed: the accelerometer feels 9.8. m/s.2, and the limit is 1.98 .* Earth's gravity, .* gravity_mps2 is 1.62",
        Assert.Single(Refusals(_ => Vec3.Zero, gravityMps2: 9.81)));

    [Theory]
    [InlineData(0)]
    [InlineData(20)]
    public void A_vehicle_that_turns_or_is_tipped_is_refused_under_the_right_name_whatever_the_gyros_bias(double biasDps)
    {
        string Refusal(Func<double, Vec3> turnedDeg) => Assert.Single(Refusals(turnedDeg, biasDps));

        Assert.Empty(Refusals(_ => new(3, 2, 0), biasDps));
        Assert.Matches("level failed: the vehicle leans by 12.0 deg, and the limit is 10 deg", Refusal(_ => new(12, 0, 0)));
        Assert.Matches("at-rest failed: the gyro reads (30|50).0 deg/s .* is 25 deg/s", Refusal(timeS => new(0, 0, 30 * timeS)));
        Assert.Matches("at-rest failed: the vehicle tips at (3.9|4..) deg/s, and the limit is 1.0", Refusal(timeS => new(4 * timeS, 0, 0)));
        Assert.Matches("at-rest failed: the vehicle tips at", Refusal(timeS => new(0, -15 * timeS, 0)));
        Assert.Matches("at-rest failed: the vehicle turns at 6.0 deg/s", Refusal(timeS => new(0, 0, 6 * Math.Max(0, timeS - 2))));
        Assert.Matches("at-rest failed: the vehicle turns at", Refusal(timeS => new(0, 0, 3 * Math.Sin(6 * Math.Max(0, timeS - 2)))));
    }

    [Fact]
    public void One_lurch_of_a_sinking_foot_is_no_reason_to_refuse() =>
        Assert.Empty(Refusals(timeS => new(Math.Clamp((timeS - 2.3) * 20, 0, 2), 0, 0)));

    /// <summary>Five seconds on the pad, from the arm command.</summary>
    /// <param name="turnedDeg">The vehicle's attitude at each time, as a turn about one axis.</param>
    private static List<string> Refusals(Func<double, Vec3> turnedDeg, double biasDps = 0, double gravityMps2 = 1.62, double tankBar = 22)
    {
        var computer = new FlightComputer(Reference, Planner.Plan(Reference));
        var (noise, refusals) = (new Random(1), new List<string>());
        for (var ms = 0; ms < 5000; ms++)
        {
            var turnedRad = turnedDeg(ms / 1000.0) * Units.RadPerDeg;
            var rateDps = (turnedDeg((ms + 1) / 1000.0) - turnedDeg(ms / 1000.0)) * 1000 + new Vec3(1, 1, 1) * biasDps;
            var forceMps2 = Quat.FromRotationVector(turnedRad).RotateBack(Vec3.UnitZ * gravityMps2) * (1 + noise.NextDouble() / 200);
            var range = new RangeSample(ms % 10 == 0 ? RangeStatus.Valid : RangeStatus.Missing, 0.2 + noise.Next(-3, 4) / 100.0);
            var imu = new ImuSample(ImuStatus.Valid, forceMps2, rateDps * Units.RadPerDeg);
            computer.Step(new(ms * 1000L, imu, range, ms == 0 ? FlightCommand.Arm : FlightCommand.None)
            {
                TankPressureBar = Reading.Of(tankBar),
                BusVoltageV = Reading.Of(18),
            });
            var events = computer.Events.ToArray();
            refusals.AddRange(events.Zip(events.Prepend(default)).Where(pair => pair.First.Kind == EventKind.ArmingCheckFailed)
                .Select(pair => EventWords.Detail(pair.First, pair.Second, Reference)));
        }

        Assert.Equal(refusals.Count == 0 ? FlightMode.Aligning : FlightMode.Safe, computer.Mode);
        return refusals;
    }

    private static void AssertRefused(Timeline flight, string check)
    {
        flight.Ends(Outcome.Refused);
        Assert.StartsWith($"Arming check {check} failed", flight.Summary.Reason);
        Assert.Empty(flight.Flight.ValveEdges);
    }
}
