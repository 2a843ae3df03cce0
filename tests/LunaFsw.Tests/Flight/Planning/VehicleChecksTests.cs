using LunaFsw.Flight.Planning;
using LunaFsw.Maths;
using LunaFsw.Missions;
using static LunaFsw.Tests.Flight.Planning.Sorties;

namespace LunaFsw.Tests.Flight.Planning;

public sealed class VehicleChecksTests
{
    [Theory]
    [InlineData(20)]
    [InlineData(26)]
    public void Thrust_must_pass_the_weight_by_a_margin(int thrustN) => Assert.EndsWith(
        $"thrust is {thrustN} N and the weight is 24.3 N; it needs 1.1 times the weight, 26.73 N.",
        Refusal(WithMain(main => main with { ThrustN = thrustN })));

    [Fact]
    public void A_vehicle_that_its_attitude_thrusters_would_keep_up_is_refused() =>
        Assert.Contains(
            "it weighs 0.75 N here, and one attitude thruster lifts 2 N",
            Refusal(Reference with { Site = Reference.Site with { GravityMps2 = 0.05 } }));

    [Fact]
    public void An_engine_given_by_its_exhaust_direction_is_refused() =>
        Assert.Contains("180° away from body z", Refusal(WithMain(main => main with { Direction = -Vec3.UnitZ })));

    [Fact]
    public void An_engine_far_off_centre_is_refused() => Assert.Contains(
        "torque of 1 N·m and still steer: they can spare 0.612 N·m",
        Refusal(WithMain(main => main with { PositionM = new(0.02, 0, -0.15) })));

    [Fact]
    public void An_engine_a_little_off_centre_flies() =>
        Assert.Empty(Planner.Plan(WithMain(main => main with { PositionM = new(0.002, 0, -0.15) })).Refusals);

    [Theory]
    [InlineData(5, "about body z (yaw):")]
    [InlineData(1, "about body x (roll) or y (pitch) or z (yaw):")]
    public void The_axes_that_cannot_be_steered_are_named(int thrusters, string axes) => Assert.Contains(
        axes, Refusal(FlownBy(Reference.Vehicle with { Thrusters = [.. Reference.Vehicle.Thrusters.Take(thrusters)] })));

    private static string Refusal(Mission mission)
    {
        var plan = Planner.Plan(mission);
        Assert.Empty(plan.Manoeuvres);
        return Assert.Single(plan.Refusals);
    }
}
