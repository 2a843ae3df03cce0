using LunaFsw.Maths;
using LunaFsw.Missions;
using LunaFsw.Reports.Charts;
using LunaFsw.Reports.Pages;
using LunaFsw.Signals;
using LunaFsw.Simulation.Output;

namespace LunaFsw.Reports.Figures;

/// <summary>The path from the side, over the terrain's profile, and from above.</summary>
internal static class PathFigure
{
    private const int HeightPx = 420;
    private const int PlanWidthPx = 340;
    private const int RimSides = 72;
    private const int ProfileSteps = 600;

    /// <summary>A hop on the spot is shown in its surroundings, not magnified into its jitter.</summary>
    private const double LeastViewM = 10;

    public static Figure Draw(FlightTrack track)
    {
        var along = MainDirection(track.Mission);
        var bearingDeg = (Math.Round(Math.Atan2(along.X, along.Y) * Units.DegPerRad) + 360) % 360;
        var modes = track.ThrustModeRuns().Select(run => run.Mode).Where(mode => mode != ThrustMode.Off).Distinct().Order();
        Key[] plans = track.Plan.HasArcs ? [new("planned arcs", Palette.Pink), new("waypoint route", Palette.Grey)] : [];
        return new(
            "Path",
            "From the side and from above. Colour is the thrust mode, drawn to the right of travel so that the way out and "
                + "the way back both show. Numbers are waypoints.",
            [new("path", Palette.Ink), .. plans, .. modes.Select(mode => new Key(mode.Kebab(), Palette.Of(mode), KeyShape.Area))],
            [[FromTheSide(track, along, $"Distance from the pad on bearing {bearingDeg:000}°, m"), FromAbove(track)]]);
    }

    /// <summary>Level, towards the farthest waypoint; east if all are above the pad.</summary>
    public static Vec3 MainDirection(Mission mission)
    {
        var farthest = mission.Waypoints.Select(waypoint => waypoint.PositionM.Horizontal).MaxBy(place => place.Length);
        return farthest.Length > 0 ? farthest.Normalized() : Vec3.UnitX;
    }

    /// <summary>The ground along a line through the pad.</summary>
    public static List<(double X, double Y)> Profile(FlightTrack track, Vec3 along, Interval x)
    {
        if (track.Terrain is { } map)
        {
            return [.. Enumerable.Range(0, ProfileSteps + 1)
                .Select(step => double.Lerp(x.Low, x.High, (double)step / ProfileSteps))
                .Select(distanceM => (distanceM, map.HeightM(along * distanceM, out _)))];
        }

        List<(double X, double Y)> surface = [(x.Low, 0), (x.High, 0)];
        if (track.Mission.Site.Pit is { } pit)
        {
            var (near, far) = (pit.CentreM.Dot(along) - pit.RadiusM, pit.CentreM.Dot(along) + pit.RadiusM);
            surface.InsertRange(1, [(near, 0), (near, -pit.DepthM), (far, -pit.DepthM), (far, 0)]);
        }

        return surface;
    }

    private static Chart FromTheSide(FlightTrack track, Vec3 along, string title)
    {
        var view = new PathView(track, along, Vec3.UnitZ);
        var (x, y) = view.Extent(LeastViewM);
        var surface = Profile(track, along, x);
        y = track.Terrain is null ? y : Interval.Of(surface.Select(point => point.Y).Append(y.Low).Append(y.High)).Padded(0.02);
        var chart = new Chart(new(title, x), new("Up, m", y), HeightPx, ChartFrame.FullWidthPx - PlanWidthPx);
        chart.Area(Series.Of([.. surface, (x.High, y.Low), (x.Low, y.Low)]), Palette.Rock).Line(Series.Of([.. surface]), Palette.Grey);
        view.DrawOn(chart);
        return chart;
    }

    private static Chart FromAbove(FlightTrack track)
    {
        var view = new PathView(track, Vec3.UnitX, Vec3.UnitY);
        var extent = view.Extent(LeastViewM);
        var frame = new ChartFrame(new("East, m", extent.X), new("North, m", extent.Y), PlanWidthPx, HeightPx).ToScale();
        var chart = new Chart(frame);

        var (x, y) = (frame.X.Range, frame.Y.Range);
        chart.Area(new([x.Low, x.High, x.High, x.Low], [y.Low, y.Low, y.High, y.High]), Palette.Rock);
        if (track.Mission.Site.Pit is { } pit)
        {
            var rim = Series.Of([.. Enumerable.Range(0, RimSides + 1)
                .Select(side => Math.SinCos(Math.Tau * side / RimSides))
                .Select(turn => (pit.EastM + pit.RadiusM * turn.Cos, pit.NorthM + pit.RadiusM * turn.Sin))]);
            chart.Area(rim, Palette.White).Line(rim, Palette.Grey);
        }

        view.DrawOn(chart);
        return chart;
    }
}
