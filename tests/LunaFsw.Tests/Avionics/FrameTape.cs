using LunaFsw.Flight.Executive;
using LunaFsw.Flight.Planning;
using LunaFsw.Missions.Faults;
using LunaFsw.Signals;
using LunaFsw.Simulation;

namespace LunaFsw.Tests.Avionics;

/// <summary>The reference sortie with a short alignment, keeping every frame that the flight core was given.</summary>
internal sealed class FrameTape : IFrameRecorder, IDisposable
{
    public FrameTape(params Fault[] faults)
    {
        var mission = Examples.ReferenceSortie;
        mission = mission with { Vehicle = mission.Vehicle with { Imu = mission.Vehicle.Imu with { AlignS = 9 } } };
        Sortie = new(mission, Planner.Plan(mission), new() { Faults = faults }, recorder: this);
    }

    public Sortie Sortie { get; }

    public List<SensorFrame> Frames { get; } = new(capacity: 20_000);

    public void Record(in SensorFrame frame, ValveSet commanded, FlightComputer computer) => Frames.Add(frame);

    /// <summary>Goes on even if the referee has seen enough.</summary>
    /// <returns>The frames of this stretch.</returns>
    public List<SensorFrame> Run(int ms)
    {
        var first = Frames.Count;
        for (var i = 0; i < ms; i++)
        {
            Sortie.RunFrame();
            if (!Sortie.Advance())
            {
                Sortie.World.Step();
            }
        }

        return Frames[first..];
    }

    public void Dispose() => Sortie.Dispose();
}
