using LunaFsw.Avionics.Recording;
using LunaFsw.Avionics.Timing;
using LunaFsw.Flight.Planning;
using LunaFsw.Missions;
using LunaFsw.Plant;
using LunaFsw.Simulation.Results;

namespace LunaFsw.Simulation;

internal static class Simulator
{
    private const long SampleUs = 100_000;

    /// <summary>Flies a mission and keeps its whole history.</summary>
    /// <param name="log">Written in step with simulated time, so that a seed always gives the same bytes, and then finished.</param>
    public static FlightRecord Fly(Mission mission, SimulationOptions options, FlightLog? log = null)
    {
        var plan = Planner.Plan(mission);
        var stopwatch = new TaskStopwatch(TimeProvider.System);
        var gauges = new GaugeTap(log?.Recorder);
        using var sortie = new Sortie(mission, plan, options, stopwatch, gauges);
        var history = new FlightHistory(sortie.World, () => sortie.Computer.Status);
        do
        {
            sortie.RunFrame();
            history.Sample(sortie.Countdown);
            if (!sortie.IsLogStalled)
            {
                log?.Drain();
            }
        }
        while (sortie.Advance());

        log?.Finish();
        var summary = sortie.Referee.Summarise();
        var (truth, estimates) = summary.Outcome == Outcome.Refused ? ([], []) : (history.Truth, history.Estimates);
        return new(mission, plan, options, summary, truth, estimates, history.ValveEdges(sortie.Countdown), stopwatch.Report())
        {
            Gauges = [.. gauges.Readings.Select(values => new GaugeRow(sortie.Countdown.SecondsAt(values.TimeUs), values))],
        };
    }

    /// <summary>The same flight as <see cref="Fly"/>, keeping only how it ended.</summary>
    public static FlightSummary Summarise(Mission mission, SimulationOptions options)
    {
        using var sortie = new Sortie(mission, Planner.Plan(mission), options);
        return Summarise(sortie, _ => { });
    }

    /// <param name="sample">Shown the plant ten times a second.</param>
    public static FlightSummary Summarise(Sortie sortie, Action<World> sample)
    {
        var nextSampleUs = 0L;
        do
        {
            sortie.RunFrame();
            if (sortie.World.TimeUs >= nextSampleUs)
            {
                sample(sortie.World);
                nextSampleUs += SampleUs;
            }
        }
        while (sortie.Advance());

        return sortie.Referee.Summarise();
    }
}
