using LunaFsw.Flight;
using LunaFsw.Flight.Planning;
using LunaFsw.Maths;
using LunaFsw.Missions;
using LunaFsw.Missions.Faults;
using LunaFsw.Signals;
using LunaFsw.Simulation.Results;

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
    [InlineData(0, 0, 1.62, 22, "")]
    [InlineData(0, 0, 1.62, 15, "TankPressure")]
    [InlineData(0, 0, 1.62, 30, "TankPressure")]
    [InlineData(12, 0, 1.62, 22, "Level")]
    [InlineData(0, 20, 1.62, 22, "AtRest")]
    [InlineData(0, 0, 9.81, 22, "AtRest")]
    public void It_must_stand_still_and_level_with_its_tank_at_pressure(
        double tiltDeg, double yawDps, double gravityMps2, double tankBar, string failing)
    {
        var computer = new FlightComputer(Reference, Planner.Plan(Reference));
        var (noise, failed) = (new Random(1), new List<string>());
        var forceMps2 = Quat.FromRotationVector(Vec3.UnitX * double.DegreesToRadians(tiltDeg)).Rotate(Vec3.UnitZ * gravityMps2);
        for (var ms = 0; ms < 2000; ms++)
        {
            var imu = new ImuSample(
                ImuStatus.Valid, forceMps2 * (1 + noise.NextDouble() / 100), Vec3.UnitZ * double.DegreesToRadians(yawDps));
            var range = new RangeSample(ms % 10 == 0 ? RangeStatus.Valid : RangeStatus.Missing, 0.2 + noise.Next(-3, 4) / 100.0);
            computer.Step(new(ms * 1000L, imu, range, ms == 0 ? FlightCommand.Arm : FlightCommand.None)
            {
                TankPressureBar = Reading.Of(tankBar),
                BusVoltageV = Reading.Of(18),
            });
            failed.AddRange(computer.Events.ToArray()
                .Where(raised => raised.Kind == EventKind.ArmingCheckFailed).Select(raised => $"{(ArmingCheck)raised.Subject}"));
        }

        Assert.Equal((failing, failing == "" ? FlightMode.Aligning : FlightMode.Safe), (string.Join(' ', failed), computer.Mode));
    }

    private static void AssertRefused(Timeline flight, string check)
    {
        flight.Ends(Outcome.Refused);
        Assert.StartsWith($"Arming check {check} failed", flight.Summary.Reason);
        Assert.Empty(flight.Flight.ValveEdges);
    }
}
