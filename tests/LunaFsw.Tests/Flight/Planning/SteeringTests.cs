using CsCheck;
using LunaFsw.Flight.Vehicles;
using LunaFsw.Maths;
using LunaFsw.Missions.Vehicles;
using static LunaFsw.Tests.Flight.Planning.Sorties;

namespace LunaFsw.Tests.Flight.Planning;

public sealed class SteeringTests
{
    private const uint Corners = 0b0_0001_1110;

    [Fact]
    public void Corner_and_side_thrusters_add_up()
    {
        // Roll or pitch: two corners at 0.2 N·m and one side thruster at 0.28 N·m, whose yaw the other pair cancels.
        var authorityNm = Steering.AuthorityNm(Reference.Vehicle, Steering.AllThrusters);
        Assert.Equal(0, (authorityNm - new Vec3(0.68, 0.68, 0.4)).Length, 1e-12);
    }

    [Fact]
    public void Corner_thrusters_alone_roll_and_pitch_but_cannot_yaw() =>
        Assert.Equal(0, (Steering.AuthorityNm(Reference.Vehicle, Corners) - new Vec3(0.4, 0.4, 0)).Length, 1e-12);

    [Theory]
    [InlineData(0b0u)]
    [InlineData(0b1u)]
    [InlineData(0b10u)]
    [InlineData(0b1010u)]
    public void Too_few_thrusters_give_no_pure_torque_both_ways(uint usable) =>
        Assert.Equal(Vec3.Zero, Steering.AuthorityNm(Reference.Vehicle, usable));

    [Fact]
    public void The_reference_vehicle_can_lose_any_one_thruster() => Assert.All(Enumerable.Range(1, 8), lost =>
    {
        var authorityNm = Steering.AuthorityNm(Reference.Vehicle, ~(1u << lost));
        Assert.All([authorityNm.X, authorityNm.Y, authorityNm.Z], torqueNm => Assert.InRange(torqueNm, 0.05, 0.681));
    });

    [Fact]
    public void Three_skew_opposed_pairs_give_what_solving_for_their_duties_gives() =>
        Gen.Select(Directions, Directions, Directions, Directions)
            .Where(sample => Math.Abs(sample.Item1.Dot(sample.Item2.Cross(sample.Item3))) > 0.05)
            .Check(sample =>
            {
                var (a, b, c, wanted) = sample;
                Thruster[] thrusters = [Reference.Vehicle.Main, .. new[] { a, b, c, -a, -b, -c }.Select(GivingTorque)];
                var duties = new[] { b.Cross(c), c.Cross(a), a.Cross(b) }.Select(row => row.Dot(wanted) / a.Dot(b.Cross(c)));

                var torqueNm = Steering.PureTorqueNm(Reference.Vehicle with { Thrusters = thrusters }, uint.MaxValue, wanted);

                Assert.Equal(1 / duties.Max(Math.Abs), torqueNm, 1e-9);
            });

    private static Thruster GivingTorque(Vec3 unitTorque)
    {
        var arm = unitTorque.Cross(new Vec3(1, 2, 3)).Normalized();
        return new Thruster("acs", 1, arm, unitTorque.Cross(arm));
    }
}
