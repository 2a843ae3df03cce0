using LunaFsw.Reports;
using LunaFsw.Reports.Tables;
using LunaFsw.Simulation.Output;
using LunaFsw.Simulation.Results;

namespace LunaFsw.Cli.Printing;

internal static class FlightPrinter
{
    public static void Print(Terminal terminal, FlightRecord flight)
    {
        var summary = flight.Summary;
        terminal.Line($"{flight.Mission.Name}: {FlightReport.Conditions(flight)}");
        terminal.Line();
        if (summary.Legs.Count > 0)
        {
            terminal.Print(FlightTables.Legs(summary));
            terminal.Line();
        }

        terminal.Warn(flight.Plan.Warnings);
        terminal.Line($"{summary.Outcome.Kebab()}: {summary.Reason}");
        if (summary.Outcome != Outcome.Refused)
        {
            var loadedKg = flight.Mission.Vehicle.PropellantKg;
            terminal.Line($"flight: {summary.FlightTimeS:F1} s, {summary.PropellantUsedKg:F3} kg of the {loadedKg:F3} kg loaded");
        }

        if (summary.Touchdown is { } touchdown)
        {
            terminal.Line($"touchdown: {touchdown.VerticalMps:F2} m/s down, {touchdown.HorizontalMps:F2} m/s sideways, "
                + $"{touchdown.TiltDeg:F1} deg of tilt, {touchdown.MissM:F1} m from the target");
        }
    }
}
