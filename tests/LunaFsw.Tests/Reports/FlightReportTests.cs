using System.Text.RegularExpressions;
using System.Xml.Linq;
using LunaFsw.Maths;
using LunaFsw.Reports;
using LunaFsw.Reports.Figures;
using LunaFsw.Simulation.Results;
using LunaFsw.Tests.Cases;

namespace LunaFsw.Tests.Reports;

public partial class FlightReportTests
{
    private static readonly FlightRecord Flight = MadeUpFlight.Of(Examples.ReferenceSortie);

    [Fact]
    public void Every_chart_is_well_formed_with_data_and_words()
    {
        var charts = ChartMarkup().Matches(FlightReport.ToHtml(Flight)).Select(chart => XElement.Parse(chart.Value)).ToList();

        Assert.Equal(23, charts.Count);
        Assert.All(charts, chart => Assert.Contains(chart.Descendants(), part => part.Name.LocalName == "path"));
        Assert.All(charts, chart => Assert.Contains(chart.Elements("text"), text => text.Value == "0"));
    }

    [Fact]
    public void Names_from_files_stay_text()
    {
        const string Name = "\"><img src=x>";
        var vehicle = Flight.Mission.Vehicle;
        vehicle = vehicle with { Name = Name, Thrusters = [.. vehicle.Thrusters, vehicle.Thrusters[^1] with { Name = Name }] };

        var page = FlightReport.ToHtml(Flight with
        {
            Mission = Flight.Mission with { Name = Name, Vehicle = vehicle },
            Plan = Flight.Plan with { Warnings = [Name] },
            Summary = Flight.Summary with { Reason = Name, Events = [new(0, Name, Name)] },
        });

        Assert.DoesNotContain("<img", page);
        Assert.Contains("<h1>&quot;&gt;&lt;img src=x&gt;</h1>", page);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public void A_flight_that_ends_at_once_is_drawn(int rows) =>
        Assert.DoesNotContain("NaN", FlightReport.ToHtml(MadeUpFlight.Of(Flight.Mission, rows)));

    [Fact]
    public void A_filter_that_lost_its_numbers_still_gets_a_report()
    {
        var lost = new Vec3(double.NaN, double.PositiveInfinity, 1e200);
        var estimates = Flight.Estimates
            .Select(row => row with { Status = row.Status with { PositionM = lost, Duty = double.NaN } });

        var page = FlightReport.ToHtml(Flight with { Estimates = [.. estimates] });

        Assert.Contains("Navigation error", page);
        Assert.DoesNotContain("NaN", page);
    }

    [Fact]
    public void A_long_flight_makes_a_small_page() =>
        Assert.InRange(FlightReport.ToHtml(MadeUpFlight.Of(Flight.Mission, rows: 100_000)).Length, 1, 600_000);

    [Fact]
    public void The_side_view_looks_across_the_farthest_waypoint()
    {
        var mission = Flight.Mission with { Waypoints = [new(new(10, 0, 500)), new(new(-30, -40, 5))] };

        Assert.Equal(0, (PathFigure.MainDirection(mission) - new Vec3(-0.6, -0.8, 0)).Length, 1e-12);
        Assert.Equal(Vec3.UnitX, PathFigure.MainDirection(mission with { Waypoints = [new(Vec3.UnitZ)] }));
    }

    [Fact]
    public void The_ground_below_is_the_height_maps_where_there_is_one()
    {
        var rising = new Case("rising-ground");
        var flight = MadeUpFlight.Of(rising.Mission);

        Assert.Equal(13, FlightTrack.FromTruth(flight with { Options = rising.Options() }).GroundUpM(new(200, 0, 20)), 0.5);
        Assert.Equal(-107, FlightTrack.FromTruth(Flight).GroundUpM(new(200, 0, 20)));
    }

    [Fact]
    public void Only_the_stated_bounds_of_a_fence_are_in_view()
    {
        var outline = PathFigure.Outline(new(RadiusM: 50, CeilingM: 20), x: new(-10, 60), y: new(0, 30));

        Assert.Equal((50, 20), (outline.X.Max(), outline.Y.Max()));
        Assert.True(outline.X.Min() < -10 && outline.Y.Min() < 0);
        Assert.DoesNotContain(PathFigure.Draw(FlightTrack.FromTruth(Flight)).Legend, key => key.Label == "fence");
        var fenced = Flight with { Mission = Flight.Mission with { Fence = new(CeilingM: 40) } };
        Assert.Contains(PathFigure.Draw(FlightTrack.FromTruth(fenced)).Legend, key => key.Label == "fence");
    }

    [Fact]
    public void Yaw_leaves_out_tilt()
    {
        var turn = Quat.FromRotationVector(new(0.5, 0.4, 0)) * Quat.FromRotationVector(Vec3.UnitZ * (-20 * Units.RadPerDeg));

        Assert.Equal(-20, AttitudeFigure.YawDeg(turn), 1e-6);
    }

    [Fact]
    public void The_pulse_zoom_is_where_most_valves_work()
    {
        ValveEdge[] edges = [new(0.1, 0, true), new(0.2, 0, false), new(0.3, 0, true), new(6.5, 1, true), new(6.6, 2, true)];
        var track = FlightTrack.FromTruth(Flight with { ValveEdges = edges });

        Assert.Equal(new(6, 8), PulseFigure.BusiestWindow(track));
        Assert.Equal([new(0.1, 0.2), new(0.3, track.TimeS.High)], track.PulsesOf(0));
    }

    [GeneratedRegex("""<svg class="chart".*?</svg>.*?</svg>""", RegexOptions.Singleline)]
    private static partial Regex ChartMarkup();
}
