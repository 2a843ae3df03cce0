using System.Numerics;
using LunaFsw.Simulation.Results;

namespace LunaFsw.Simulation;

/// <summary>Keeps the truth and the estimate every 10 ms from launch, and every edge at a valve's pin.</summary>
internal sealed class FlightHistory(Sortie sortie)
{
    public const long RowUs = 10_000;

    private uint _lines;

    public List<TruthRow> Truth { get; } = [];

    public List<EstimateRow> Estimates { get; } = [];

    public List<ValveEdge> ValveEdges { get; } = [];

    /// <summary>After each frame of the flight software.</summary>
    public void Sample()
    {
        var world = sortie.World;
        var timeS = sortie.Countdown.SecondsAt(world.TimeUs);
        for (var moved = world.ValveLines ^ _lines; moved != 0; moved &= moved - 1)
        {
            var valve = BitOperations.TrailingZeroCount(moved);
            ValveEdges.Add(new(timeS, valve, (world.ValveLines >> valve & 1) != 0));
        }

        _lines = world.ValveLines;
        if (timeS >= 0 && world.TimeUs % RowUs == 0)
        {
            var state = world.State;
            Truth.Add(new(timeS, state.PositionM, state.VelocityMps, state.BodyToSite, state.RateRadps, state.MassKg, world.Contact));
            Estimates.Add(new(timeS, sortie.Computer.Status));
        }
    }
}
