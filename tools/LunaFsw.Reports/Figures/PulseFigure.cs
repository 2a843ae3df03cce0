using LunaFsw.Missions.Vehicles;
using LunaFsw.Reports.Charts;
using LunaFsw.Reports.Pages;

namespace LunaFsw.Reports.Figures;

internal static class PulseFigure
{
    /// <summary>A pulse of 20 ms is then about ten pixels wide.</summary>
    private const double WindowS = 2;

    public static Figure Draw(FlightTrack track)
    {
        var vehicle = track.Mission.Vehicle;
        var window = BusiestWindow(track);
        string[] names = [.. Enumerable.Range(0, vehicle.ValveCount).Select(vehicle.ValveName)];
        var chart = new Chart(Axis.Time(window), Axis.OfLanes(names), ChartFrame.HeightForLanes(names.Length));
        for (var valve = 0; valve < names.Length; valve++)
        {
            var colour = valve == vehicle.MainIndex ? Palette.Red : valve == vehicle.IsolationIndex ? Palette.Grey : Palette.Blue;
            foreach (var pulse in track.PulsesOf(valve).Where(pulse => pulse.EndS > window.Low && pulse.StartS < window.High))
            {
                chart.Bar(valve, Math.Max(pulse.StartS, window.Low), Math.Min(pulse.EndS, window.High), colour);
            }
        }

        return new(
            "Valve pulses",
            $"The {WindowS} s in which most valves worked. A bar is a valve commanded open at its pin. {Minimums(vehicle)}",
            [],
            [[chart]]);
    }

    private static string Minimums(Vehicle vehicle)
    {
        var kinds = Enumerable.Range(0, vehicle.Thrusters.Count)
            .GroupBy(index => (vehicle.TimingOf(index).MinOnMs, vehicle.TimingOf(index).MinOffMs), vehicle.ValveName).ToList();
        return string.Join(' ', kinds.Select(kind => (kinds.Count == 1 ? "A thruster's valve" : $"The valve of {string.Join(", ", kind)}")
            + $" must stay open for {kind.Key.MinOnMs:G4} ms and closed for {kind.Key.MinOffMs:G4} ms."));
    }

    public static Interval BusiestWindow(FlightTrack track)
    {
        var startS = WindowS * track.ValveEdges
            .GroupBy(edge => Math.Floor(edge.TS / WindowS))
            .OrderByDescending(edges => edges.DistinctBy(edge => edge.Valve).Count())
            .ThenByDescending(edges => edges.Count())
            .Select(edges => edges.Key)
            .FirstOrDefault();
        return new(startS, startS + WindowS);
    }
}
