using CsCheck;
using LunaFsw.Flight.Control;
using LunaFsw.Maths;
using LunaFsw.Missions.Vehicles;
using LunaFsw.Signals;

namespace LunaFsw.Tests.Flight.Control;

public sealed class JetSelectorTests
{
    private static readonly Vehicle Drone = Examples.ReferenceSortie.Vehicle;
    private static readonly ValveSet Jets = new(0b1_1111_1110);

    [Theory]
    [InlineData(2.4, 0, 0, "acs1 acs2")]
    [InlineData(0, -2.4, 0, "acs1 acs4")]
    [InlineData(1.2, 1.2, 0, "acs2")]
    [InlineData(0, 0, 6, "acs5 acs6")]
    [InlineData(0.3, -0.2, 0.5, "")]
    public void It_finds_the_jets_for_a_turn_and_none_inside_the_dead_band(double x, double y, double z, string expected) =>
        Assert.Equal(expected, Names(new JetSelector(Drone).Select(new(x, y, z), Jets, default)));

    [Fact]
    public void A_pair_of_side_jets_stands_in_for_a_lost_corner() =>
        Assert.Equal("acs5 acs8", Names(new JetSelector(Drone).Select(new(2, 2, 0), Jets.With(2, false), default)));

    [Theory]
    [InlineData(1, 0, 0)]
    [InlineData(-0.6, 0.8, 0)]
    [InlineData(0, 0, -1)]
    public void The_dead_band_that_it_states_is_where_a_jet_opens(double x, double y, double z)
    {
        var (selector, direction) = (new JetSelector(Drone), new Vec3(x, y, z));
        var edge = direction * selector.DeadbandRadps2(direction, Jets);

        Assert.False(selector.Select(edge * 0.999, Jets, default).Any);
        Assert.True(selector.Select(edge * 1.001, Jets, default).Any);
    }

    [Fact]
    public void On_any_layout_it_picks_only_free_jets_and_they_turn_the_right_way()
    {
        var vector = Gen.Select(Gen.Double[-1, 1], Gen.Double[-1, 1], Gen.Double[-1, 1], (x, y, z) => new Vec3(x, y, z));
        var jet = Gen.Select(vector, vector, (at, towards) => new Thruster("jet", 2, at * 0.2, towards.Normalized()));
        var fired = 0;
        Gen.Select(jet.Array[6, 20], vector, Gen.UInt).Check(sample =>
        {
            var (jets, wanted, free) = (sample.Item1, sample.Item2 * 5, new ValveSet(sample.Item3 & (1u << sample.Item1.Length) - 1));
            var chosen = new JetSelector(Drone with { Thrusters = [.. jets, Drone.Main] }).Select(wanted, free, default);
            var turn = jets.Where((_, i) => chosen[i]).Aggregate(Vec3.Zero, (sum, j) => sum + j.TorqueNm.Over(Drone.InertiaKgm2));

            Assert.Equal(0u, chosen.Bits & ~free.Bits);
            Assert.True(!chosen.Any || turn.Times(new(1, 1, 0.25)).Dot(wanted) > 0);
            fired += chosen.Any ? 1 : 0;
        });

        Assert.InRange(fired, 100, 200);
    }

    private static string Names(ValveSet set) => string.Join(' ', Drone.Thrusters.Where((_, i) => set[i]).Select(jet => jet.Name));
}
