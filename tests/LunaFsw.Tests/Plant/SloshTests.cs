using LunaFsw.Maths;
using LunaFsw.Missions.Vehicles;
using LunaFsw.Plant;
using LunaFsw.Plant.Dynamics;

namespace LunaFsw.Tests.Plant;

public sealed class SloshTests
{
    private static readonly Vehicle Sloshing = Bench.Noiseless with { Slosh = VehicleReader.BuiltIn.Slosh };

    [Theory]
    [InlineData(20, 1, 5, 0.05)]
    [InlineData(60, 2, 2, -0.1)]
    public void A_free_vehicle_rocks_at_the_frequency_and_decay_of_two_bodies(double percent, double hertz, double damping, double tankZM)
    {
        using var bench = new Bench(Sloshing with { Slosh = new(percent, hertz, damping, tankZM) }, Bench.Weightless).ReleaseHigh();
        bench.Open("acs1").Run(20).CloseAll().Run(300).Open("acs3").Run(20).CloseAll().Run(300);
        var rates = Enumerable.Range(0, 4000).Select(_ => bench.Run(1).State.RateRadps.Y).ToArray();

        // The spring works on the reduced mass: the liquid against a structure that both moves and turns.
        var (massKg, sloshKg) = (bench.State.MassKg, percent / 100 * bench.World.PropellantKg);
        var inertiaKgm2 = Sloshing.InertiaKgm2.Y * massKg / Sloshing.WetMassKg;
        var gain = 1 / (1 - sloshKg / massKg - sloshKg * tankZM * tankZM / inertiaKgm2);
        var decayPerS = damping / 100 * Math.Tau * hertz * gain;
        var radps = Math.Sqrt(Math.Pow(Math.Tau * hertz, 2) * gain - decayPerS * decayPerS);

        int[] turns = [.. Enumerable.Range(1, rates.Length - 2).Where(i => (rates[i] - rates[i - 1]) * (rates[i + 1] - rates[i]) < 0)];
        var spanS = (turns[4] - turns[0]) * World.StepS;
        var fall = (rates[turns[0]] - rates[turns[1]]) / (rates[turns[4]] - rates[turns[5]]);
        Assert.Equal(1, 2 * Math.Tau / spanS / radps, 0.01);
        Assert.Equal(1, Math.Log(fall) / spanS / decayPerS, 0.03);
    }

    [Fact]
    public void The_liquid_and_the_structure_keep_their_momentum_between_them()
    {
        const double massKg = 15, sloshKg = 0.6, tankZM = 0.05;
        var inertiaPerKgM2 = Sloshing.InertiaKgm2 / massKg;
        var (slosh, body) = (new SloshingMass(new(20, 1, 5, tankZM), inertiaPerKgM2, 12), new RigidBody(inertiaPerKgM2, 0));
        var state = new BodyState(default, default, Quat.Identity, default, massKg);
        slosh.Settle(Vec3.UnitX, massKg);
        double feltMps = 0, fastestRadps = 0;
        for (var step = 0; step < 3000; step++)
        {
            body.Advance(ref state, slosh.Advance(state, default, World.StepS, out var recoilMps2), 0, World.StepS, out _);
            feltMps += recoilMps2.X * World.StepS;
            fastestRadps = Math.Max(fastestRadps, state.RateRadps.Y);

            Assert.Equal(0, massKg * feltMps + sloshKg * slosh.VelocityMps.X, 1e-12);
            Assert.Equal(0, Sloshing.InertiaKgm2.Y * state.RateRadps.Y + sloshKg * tankZM * slosh.VelocityMps.X, 1e-12);
        }

        Assert.Equal(Vec3.Zero, state.VelocityMps);
        Assert.True(fastestRadps > 0.02);
    }

    [Fact]
    public void After_a_sideways_landing_the_vehicle_still_comes_to_rest()
    {
        using var bench = new Bench(Sloshing).Release(new(0, 0, 0.1), new(0.5, 0, -0.5));

        Assert.NotEqual(Vec3.Zero, bench.Run(5000).State.VelocityMps);
        Assert.Equal(Vec3.Zero, bench.Run(30_000).State.VelocityMps);
        Assert.Equal(Wreck.None, bench.World.Wreck);
    }
}
