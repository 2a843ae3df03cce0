using LunaFsw.Maths;
using LunaFsw.Missions.Vehicles;
using LunaFsw.Reports.Charts;
using LunaFsw.Reports.Pages;
using LunaFsw.Simulation.Results;

namespace LunaFsw.Reports.Figures;

/// <summary>What each IMU went through: its vibration, its temperature and its clipping.</summary>
internal static class ImuFigures
{
    private const int HeightPx = 220;

    /// <summary>Below this the IMU feels the flight itself: the engine's pulses, the turns and the slosh.</summary>
    private const double VibrationHz = 40;

    /// <summary>A spectrum shows this many decades under its peak, and at least one.</summary>
    private const double MostDecades = 6;

    private static readonly Key[] AxisKeys = [new("body x", Palette.Red), new("body y", Palette.Green), new("body z", Palette.Blue)];
    private static readonly string[] ImuColours = [Palette.Blue, Palette.Orange];

    /// <summary>A figure with nothing to show is left out.</summary>
    /// <param name="secondsAt">Turns the time since power-on into that of <paramref name="time"/>.</param>
    public static void AddTo(Page page, SensorHistory sensors, Axis time, Func<long, double> secondsAt)
    {
        if (sensors.Imus.Any(imu => imu.Imu.Stretches.Count > 0))
        {
            page.Add(Vibration(sensors));
        }

        if (sensors.Imus.Any())
        {
            page.Add(Strain(sensors, time, secondsAt));
        }
    }

    private static Figure Vibration(SensorHistory sensors)
    {
        var imus = sensors.Imus.Where(imu => imu.Imu.Stretches.Count > 0)
            .Select(imu => (Name: Vehicle.ImuName(imu.Index), Force: Spectra(imu.Imu, 0), Rate: Spectra(imu.Imu, 3)))
            .ToArray();
        const double GPerMps2 = 1 / Units.StandardGravityMps2;
        var levels = imus.Select(imu => $"{imu.Name} {Rms(imu.Force) * GPerMps2:G2} g and {Rms(imu.Rate) * Units.DegPerRad:G2} °/s");
        return new(
            "Vibration",
            $"The spectral density of the samples that the flight software was given{(sensors.HasLaunched ? ", from launch on" : "")}. "
                + $"RMS on one axis, above {VibrationHz} Hz: {string.Join("; ", levels)}.",
            AxisKeys,
            [
                .. imus.Select(imu => new[]
                {
                    Plot($"{imu.Name} force, mg/√Hz", imu.Force, 1000 * GPerMps2),
                    Plot($"{imu.Name} rate, mdeg/s/√Hz", imu.Rate, 1000 * Units.DegPerRad),
                }),
            ]);

        static Spectrum[] Spectra(ImuHistory imu, int firstAxis) => [.. AxisKeys.Select((_, axis) => Spectrum.Of(imu, firstAxis + axis))];

        static double Rms(Spectrum[] axes) => Math.Sqrt(axes.Average(axis => axis.MeanSquareAbove(VibrationHz)));
    }

    private static Chart Plot(string title, Spectrum[] axes, double scale)
    {
        // A noiseless or stuck chip has no density at all, and a logarithmic axis has no zero.
        var peak = Math.Max(1e-3, scale * Math.Sqrt(axes.Max(axis => axis.Density.Max())));
        double[][] roots = [.. axes.Select(axis => axis.Density.Select(Root).ToArray())];
        var level = Axis.Spanning(title, [peak / 10, .. roots.SelectMany(root => root), peak], isLogarithmic: true, padShare: 0.06);
        var chart = new Chart(new("Frequency, Hz", new(0, Spectrum.SampleHz / 2)), level, HeightPx, ChartFrame.FullWidthPx / 2);
        foreach (var (root, key) in roots.Zip(AxisKeys))
        {
            chart.Line(new([.. root.Select((_, bin) => Spectrum.HzOf(bin))], [.. root.Select(level.PlaceOf)]), key.Colour, widthPx: 1.2f);
        }

        return chart;

        double Root(double density) => Math.Max(scale * Math.Sqrt(density), peak * Math.Pow(10, -MostDecades));
    }

    private static Figure Strain(SensorHistory sensors, Axis time, Func<long, double> secondsAt)
    {
        var imus = sensors.Imus.Select(imu => (imu.Index, Rows: imu.Imu.Rows
            .Where(row => secondsAt(row.TimeUs) >= time.Range.Low && secondsAt(row.TimeUs) <= time.Range.High)
            .OrderBy(row => row.TimeUs).ToArray())).ToArray();
        var warmth = Lines(row => row.TemperatureC ?? double.NaN);
        var clipping = Lines(row => row.ClippedSamples);
        var celsius = new Axis("Temperature, °C", Interval.Of(warmth.SelectMany(line => line.Y)).AtLeast(2).Padded(0.06));
        var counts = imus.Select(imu => $"{Vehicle.ImuName(imu.Index)} {imu.Rows.Sum(row => row.ClippedSamples):N0}");
        return new(
            "IMU temperature and clipping",
            (warmth.Any(line => line.Y.Length > 0) ? "By each chip's own thermometer." : "No temperature came with the samples.")
                + $" Samples with an axis at the end of its range: {string.Join(", ", counts)}.",
            [.. imus.Select(imu => new Key(Vehicle.ImuName(imu.Index), ImuColours[imu.Index]))],
            [[Plot(celsius, warmth), Plot(Axis.Fitting("Clipped in 0.1 s", [.. clipping, new([0], [5])]), clipping)]]);

        Series[] Lines(Func<ImuRow, double> value) =>
            [.. imus.Select(imu => Series.Decimated(imu.Rows.Length, i => secondsAt(imu.Rows[i].TimeUs), i => value(imu.Rows[i])))];

        // The first is drawn wider, to show where the second covers it.
        Chart Plot(Axis level, Series[] lines) => lines.Zip(imus).Aggregate(
            new Chart(time, level, HeightPx, ChartFrame.FullWidthPx / 2),
            (chart, drawn) => chart.Line(drawn.First, ImuColours[drawn.Second.Index], widthPx: drawn.Second.Index == 0 ? 3 : 1.2f));
    }
}
