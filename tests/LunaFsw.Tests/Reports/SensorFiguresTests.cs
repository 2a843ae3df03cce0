using LunaFsw.Reports;
using LunaFsw.Reports.Figures;
using LunaFsw.Reports.Logs;
using LunaFsw.Signals;
using LunaFsw.Simulation.Results;
using LunaFsw.Tests.Telemetry.Recording;

namespace LunaFsw.Tests.Reports;

public sealed class SensorFiguresTests
{
    [Theory]
    [InlineData(2_000)]
    [InlineData(300_000)]
    public void A_sine_shows_at_its_frequency_with_its_mean_square(int samples)
    {
        var imu = new ImuHistory();
        for (var ms = 0; ms < samples; ms++)
        {
            imu.Add(ms * 1000L, new(ImuStatus.Valid, new(0, 3 * Math.Sin(Math.Tau * 0.187 * ms), 1.62), default));
        }

        var spectrum = Spectrum.Of(imu, axis: 1);

        Assert.Equal(187, Spectrum.HzOf(Array.IndexOf(spectrum.Density, spectrum.Density.Max())), Spectrum.BinHz / 2);
        Assert.Equal(4.5, spectrum.MeanSquareAbove(40), 1e-3);
        Assert.Equal(0, Spectrum.Of(imu, axis: 2).MeanSquareAbove(0), 1e-20);
        Assert.InRange(imu.Stretches.Count, 7, 1024);
    }

    [Theory]
    [InlineData(2, 3)]
    [InlineData(10, 0)]
    public void A_short_gap_is_filled_and_a_long_one_ends_the_stretch(int periodMs, int stretches)
    {
        var imu = new ImuHistory();
        for (var ms = 0; ms < 1000; ms++)
        {
            imu.Add(ms * 1000L, new(ms % periodMs == 0 ? ImuStatus.Valid : ImuStatus.Missing, default, default));
        }

        Assert.Equal((stretches, 10), (imu.Stretches.Count, imu.Rows.Count));
    }

    [Fact]
    public void Clipping_is_counted_and_absurd_samples_are_left_out()
    {
        var sensors = new SensorHistory();
        for (var ms = 0; ms < 1000; ms++)
        {
            var status = ms % 100 < 3 ? ImuStatus.Saturated : ImuStatus.Valid;
            var clipped = new ImuSample(status, default, default) { TemperatureC = float.NaN };
            var absurd = new ImuSample(ImuStatus.Valid, new(ms % 2 == 0 ? 0 : double.NaN, ms % 4 == 0 ? 1e200 : 0, 0), default);
            sensors.Add(new(ms * 1000L, absurd, default, default) { HasImu2 = true, Imu2 = clipped });
        }

        var page = FlightReport.ToHtml(MadeUpFlight.Of(Examples.ReferenceSortie) with { Sensors = sensors });

        Assert.Contains("the end of its range: imu1 0, imu2 30.", page);
        Assert.DoesNotContain("NaN", page);
    }

    [Fact]
    public void Only_measurements_that_were_made_are_held_against_their_bounds()
    {
        var sensors = new SensorHistory();
        Innovation[] ranges =
            [new(0.1, 0.1, 0.04), new(-0.2, 0.1, 0.16), default, new(double.NaN, 1, 1), new(0, 1e200, 0), new(9, 0.1, 324)];
        sensors.Filter.AddRange(ranges.Select((range, i) => new FilterRow(i * 100_000, new() { AltimeterM = range })));

        var page = FlightReport.ToHtml(MadeUpFlight.Of(Examples.ReferenceSortie) with { Sensors = sensors });

        Assert.Contains("altimeter 75.0 %.", page);
        Assert.DoesNotContain("Scan match", page);
        Assert.DoesNotContain("NaN", page);
    }

    [Fact]
    public void A_log_alone_gives_the_spectrum_of_the_simulation()
    {
        using var log = LoggedFlight.Open(LoggedFlight.Hop.Bytes);
        var history = new LogHistory(log);
        var logged = Spectrum.Of(history.Sensors.Imus.Single().Imu, axis: 2);
        var flown = Spectrum.Of(LoggedFlight.Hop.Flight.Sensors.Imus.Single().Imu, axis: 2);

        Assert.Equal(1, logged.MeanSquareAbove(0) / flown.MeanSquareAbove(0), 0.05);
        var page = LogReport.ToHtml(log, history);
        Assert.All(["<h2>Vibration</h2>", "Altimeter, m", "Rate at rest", "Force at rest"], part => Assert.Contains(part, page));
    }
}
