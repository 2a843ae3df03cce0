using LunaFsw.Avionics.Timing;
using LunaFsw.Flight.Executive;
using LunaFsw.Flight.Planning;
using LunaFsw.GroundLink;
using LunaFsw.Missions;
using LunaFsw.Missions.Vehicles;
using LunaFsw.Plant;
using LunaFsw.Plant.Survey;
using LunaFsw.Simulation.Results;
using LunaFsw.Telemetry.Pictures;
using LunaFsw.Telemetry.Recording;

namespace LunaFsw.Simulation;

internal static class Simulator
{
    private const long SampleUs = 100_000;

    /// <summary>Flies a mission and keeps its whole history.</summary>
    /// <param name="log">Written in step with simulated time, so that a seed always gives the same bytes, and then finished.</param>
    /// <param name="link">Where an operator's commands come from.</param>
    /// <param name="afterFrame">Called before the plant advances.</param>
    /// <param name="taken">Is given each picture at once.</param>
    public static FlightRecord Fly(
        Mission mission, SimulationOptions options, FlightLog? log = null, LinkPort? link = null, Action<Sortie>? afterFrame = null,
        Action<Photo>? taken = null)
    {
        var plan = Planner.Plan(mission);
        var stopwatch = new TaskStopwatch(TimeProvider.System);
        var gauges = new GaugeTap(link?.Watching(log?.Recorder) ?? log?.Recorder);
        var camera = mission.Vehicle.Camera;
        var pictures = camera is null ? null : new PictureRecorder(camera, gauges);
        using var sortie = new Sortie(mission, plan, options, stopwatch, (IFrameRecorder?)pictures ?? gauges) { Link = link };
        var photographer = pictures is null ? null : new Photographer(camera!, sortie.World, pictures) { Taken = taken };
        List<MappingRow> mapping = [];
        var history = new FlightHistory(sortie.World, () => sortie.Computer.Status);
        do
        {
            sortie.RunFrame();
            history.Sample(sortie.IsWaiting ? null : sortie.Countdown);
            if (sortie.Computer.Map is not null && mapping.Count < history.Truth.Count)
            {
                mapping.Add(new(history.Truth[^1].TS, sortie.Computer.MappingStatus));
            }

            photographer?.Watch();
            afterFrame?.Invoke(sortie);
            if (!sortie.IsLogStalled)
            {
                log?.Drain();
            }
        }
        while (sortie.Advance());

        log?.Finish(sortie.Computer.Map);
        var summary = sortie.Referee.Summarise();
        var (truth, estimates) = summary.Outcome == Outcome.Refused ? ([], []) : (history.Truth, history.Estimates);
        return new(mission, plan, options, summary, truth, estimates, history.ValveEdges(sortie.Countdown), stopwatch.Report())
        {
            Gauges = [.. gauges.Readings.Select(values => new GaugeRow(sortie.Countdown.SecondsAt(values.TimeUs), values))],
            Map = FlightMap.Of(sortie.Computer.Map, mission) is { } map ? Judged(map, mission.Vehicle.Scanner!, sortie.World, truth) : null,
            Mapping = mapping,
            Photos = photographer?.Photos ?? [],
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

    private static FlightMap Judged(FlightMap map, ScannerSpec scanner, World world, List<TruthRow> truth)
    {
        BodyState[] poses = [.. truth.Where((_, row) => row % (SampleUs / FlightHistory.RowUs) == 0)
            .Select(row => default(BodyState) with { PositionM = row.PositionM, BodyToSite = row.BodyToSite })];
        return map with { Score = poses.Length > 0 ? MapJudge.Score(world.Terrain, scanner, poses, map.PointsM) : null };
    }
}
