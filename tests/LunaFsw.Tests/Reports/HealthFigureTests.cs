using LunaFsw.Missions.Faults;
using LunaFsw.Reports;
using LunaFsw.Signals;

namespace LunaFsw.Tests.Reports;

public class HealthFigureTests
{
    [Fact]
    public void The_report_names_the_injected_faults_the_conditions_raised_and_the_response()
    {
        var flight = MadeUpFlight.Of(Examples.ReferenceSortie);
        const uint Raised = 1u << (int)Condition.JetStuckOpen | 1u << (int)Condition.PropellantCritical;
        var page = FlightReport.ToHtml(flight with
        {
            Options = new() { Faults = [new(FaultKind.ValveStuckOpen, 1, Target: "acs1")] },
            Estimates = [.. flight.Estimates.Select(row =>
                row.TS < 1 ? row : row with { Status = row.Status with { Conditions = Raised, Response = Response.LandNow } })],
        });

        Assert.All([">valve-stuck-open<", ">jet-stuck-open<", ">propellant-critical<", ">land-now<"], name => Assert.Contains(name, page));
        Assert.DoesNotContain("battery-low", page);
    }
}
