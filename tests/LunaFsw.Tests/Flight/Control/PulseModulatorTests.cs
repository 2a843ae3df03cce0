using CsCheck;
using LunaFsw.Flight.Control;
using LunaFsw.Missions.Vehicles;
using LunaFsw.Signals;

namespace LunaFsw.Tests.Flight.Control;

public sealed class PulseModulatorTests
{
    private static readonly Vehicle Drone = Examples.ReferenceSortie.Vehicle;

    private static readonly Gen<ValveTiming> Timings = Gen.Select(
        Gen.Double[0, 100], Gen.Double[0, 100], Gen.Double[0, 15], Gen.Double[0, 15],
        (on, off, opening, closing) => new ValveTiming(on, off, opening, closing));

    [Theory]
    [InlineData(0.1, 20, 180)]
    [InlineData(0.25, 20, 60)]
    [InlineData(0.5, 20, 20)]
    [InlineData(0.8, 80, 20)]
    public void A_steady_duty_gives_the_design_studys_pulse_train(double duty, int pulseMs, int gapMs)
    {
        var runs = Runs(Modulate(new(20, 20, 0, 0), [(duty, 10_000)]))[3..^1];

        Assert.All(runs, run => Assert.Equal(run.Open ? pulseMs : gapMs, run.Ms, 1.0));
    }

    [Theory]
    [InlineData(0.0)]
    [InlineData(1.0)]
    public void No_duty_never_opens_and_full_duty_never_closes(double duty) =>
        Assert.All(Modulate(Drone.Valves, [(duty, 2000)]), open => Assert.Equal(duty == 1, open));

    [Fact]
    public void No_demand_however_wild_breaks_a_minimum_time() =>
        Gen.Select(Timings, Gen.Select(Gen.OneOf(Gen.Const(0.0), Gen.Const(1.0), Gen.Double[0, 1]), Gen.Int[1, 60]).Array[50])
            .Check(sample =>
            {
                var (timing, demands) = sample;
                var runs = Runs(Modulate(timing, demands)).SkipWhile(run => !run.Open).SkipLast(1);

                Assert.All(runs, run => Assert.True(run.Ms >= (run.Open ? timing.MinOnMs : timing.MinOffMs)));
            });

    [Fact]
    public void The_impulse_that_flows_is_the_impulse_asked_for_to_within_one_pulse() =>
        Gen.Select(Gen.Int[10, 60], Gen.Select(Gen.Double[0.02, 0.95], Gen.Int[20, 300]).Array[100]).Check(sample =>
        {
            var (leastMs, demands) = sample;
            var timing = new ValveTiming(leastMs + 10, leastMs + 10, 6, 4);
            var flowedMs = Runs(Modulate(timing, demands)).Where(run => run.Open).Sum(run => run.Ms - 6 + 4);

            Assert.Equal(demands.Sum(demand => demand.Item1 * demand.Item2), flowedMs, timing.MinOnMs + 5);
        });

    private static List<bool> Modulate(ValveTiming timing, (double Duty, int Ms)[] demands)
    {
        var bank = new ValveBank(Drone with { Valves = timing });
        var modulator = new PulseModulator(bank.TimesOf(0));
        List<bool> levels = [];
        foreach (var duty in demands.SelectMany(demand => Enumerable.Repeat(demand.Duty, demand.Ms)))
        {
            bank.Advance(1);
            bank.Command(ValveSet.AllClosed.With(0, modulator.Step(duty, bank.Open[0], 1)));
            levels.Add(bank.Open[0]);
        }

        return levels;
    }

    private static (bool Open, int Ms)[] Runs(List<bool> levels)
    {
        int[] starts = [.. Enumerable.Range(0, levels.Count).Where(i => i == 0 || levels[i] != levels[i - 1]), levels.Count];
        return [.. starts.Zip(starts.Skip(1), (start, end) => (levels[start], end - start))];
    }
}
