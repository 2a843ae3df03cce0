using System.Numerics;
using LunaFsw.Avionics;
using LunaFsw.Plant;
using LunaFsw.Signals;
using LunaFsw.Simulation.Results;

namespace LunaFsw.Simulation;

/// <summary>Keeps the truth and the estimate every 10 ms from launch, and every edge at a valve's pin.</summary>
internal sealed class FlightHistory(World world, Func<FlightStatus> estimate)
{
    public const long RowUs = 10_000;

    private readonly List<(long TimeUs, int Valve, bool Open)> _edges = [];
    private uint _lines;

    public List<TruthRow> Truth { get; } = [];

    public List<EstimateRow> Estimates { get; } = [];

    public static TruthRow Row(World world, double timeS)
    {
        var state = world.State;
        return new(timeS, state.PositionM, state.VelocityMps, state.BodyToSite, state.RateRadps, state.MassKg, world.Contact);
    }

    public ValveEdge[] ValveEdges(Countdown countdown) =>
        [.. _edges.Select(edge => new ValveEdge(countdown.SecondsAt(edge.TimeUs), edge.Valve, edge.Open))];

    /// <summary>After each frame of the flight software.</summary>
    /// <param name="countdown">Null while the time of launch is not known.</param>
    public void Sample(Countdown? countdown)
    {
        for (var moved = world.ValveLines ^ _lines; moved != 0; moved &= moved - 1)
        {
            var valve = BitOperations.TrailingZeroCount(moved);
            _edges.Add((world.TimeUs, valve, (world.ValveLines >> valve & 1) != 0));
        }

        _lines = world.ValveLines;
        if (world.TimeUs >= countdown?.LaunchUs && (world.TimeUs - countdown.LaunchUs) % RowUs == 0)
        {
            var timeS = countdown.SecondsAt(world.TimeUs);
            Truth.Add(Row(world, timeS));
            Estimates.Add(new(timeS, estimate()));
        }
    }
}
