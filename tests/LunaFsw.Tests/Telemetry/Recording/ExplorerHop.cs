using LunaFsw.Flight.Executive;
using LunaFsw.Missions;
using LunaFsw.Signals;

namespace LunaFsw.Tests.Telemetry.Recording;

/// <summary>The short hop, by a vehicle with a scanner and a camera, with a picture every second.</summary>
internal static class ExplorerHop
{
    /// <summary>It spins about x, so that it sees the ground from the pad on.</summary>
    public static MissionSources Sources(string model = "vlp-16") => LoggedFlight.HopSources with
    {
        MissionText = "photo_interval_s = 1.0\n" + LoggedFlight.HopSources.MissionText,
        VehicleText = LoggedFlight.HopSources.VehicleText + $"\n[scanner]\nmodel = \"{model}\"\nspin_axis = [1, 0, 0]\n[camera]\n",
    };
}

/// <summary>What the scanner's driver gave in each frame in which it heard anything.</summary>
internal sealed class ScanTape(IFrameRecorder? next = null) : IFrameRecorder
{
    public List<(long TimeUs, ScanPoint Echo)> Echoes { get; } = [];

    public List<long> HeardUs { get; } = [];

    public void Record(in SensorFrame frame, ValveSet commanded, FlightComputer computer)
    {
        next?.Record(frame, commanded, computer);
        if (frame.IsScannerHeard)
        {
            HeardUs.Add(frame.TimeUs);
        }

        foreach (var echo in frame.Scan.Span)
        {
            Echoes.Add((frame.TimeUs, echo));
        }
    }
}
