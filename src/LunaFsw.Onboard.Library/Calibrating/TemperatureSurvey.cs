using LunaFsw.Devices;
using LunaFsw.Maths;
using LunaFsw.Signals;

namespace LunaFsw.Onboard.Calibrating;

/// <summary>The mean readings of an IMU at rest, at one temperature.</summary>
internal readonly record struct WarmPoint(double TemperatureC, Vec3 ForceMps2, Vec3 RateDps);

/// <summary>Follows an IMU at rest while its temperature changes.</summary>
internal sealed class TemperatureSurvey(RestingImu imu, TimeProvider clock, TextWriter prompts)
{
    private const int BlockSamples = 1000;

    /// <summary>Over all three axes, and several times an MPU-6050's noise. A turn about the vertical shows in nothing else.</summary>
    private const double MaxShakeDps = 1;
    private const double MaxStepDps = 0.2;

    /// <summary>A board that has not gained this much in <see cref="Patience"/> is as warm as it will get.</summary>
    private const double LeastProgressC = 0.2;

    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(3);

    /// <summary>Ends when the temperature has covered that span, or has settled.</summary>
    /// <returns>A point for each second or so.</returns>
    /// <exception cref="DeviceException">The IMU failed or moved, or has no thermometer.</exception>
    public IReadOnlyList<WarmPoint> Run(double wantedSpanC)
    {
        imu.BringUp();
        prompts.WriteLine("Leave the IMU at rest, and let it warm. Do not touch it or what it stands on.");

        // Whoever typed the command may have shaken the table.
        if (!imu.RestsMps2().Any())
        {
            throw new DeviceException("The IMU did not come to rest within five minutes.");
        }

        List<WarmPoint> points = [];
        var (coldestC, warmestC, progressC, progressAt, toldC) = (double.MaxValue, double.MinValue, 0.0, clock.GetTimestamp(), 0);
        while (warmestC - coldestC < wantedSpanC && clock.GetElapsedTime(progressAt) < Patience)
        {
            var point = Measure(points is [.., var before] ? before : null);
            points.Add(point);
            (coldestC, warmestC) = (Math.Min(coldestC, point.TemperatureC), Math.Max(warmestC, point.TemperatureC));
            if (warmestC - coldestC >= progressC + LeastProgressC)
            {
                (progressC, progressAt) = (warmestC - coldestC, clock.GetTimestamp());
            }

            if (warmestC - coldestC >= toldC)
            {
                toldC = (int)(warmestC - coldestC) + 1;
                prompts.WriteLine($"{point.TemperatureC:F1} deg C: {toldC - 1} of {wantedSpanC} degrees covered.");
            }
        }

        return points;
    }

    private WarmPoint Measure(WarmPoint? before)
    {
        var (forceMps2, rateDps, sumC, hasClipped) = (default(Scatter), default(Scatter), 0.0, false);
        foreach (var sample in imu.Samples().Take(BlockSamples))
        {
            forceMps2.Add(sample.SpecificForceMps2);
            rateDps.Add(sample.RateRadps * Units.DegPerRad);
            sumC += sample.TemperatureC ?? throw new DeviceException("The IMU's driver gives no temperature, so no curve can be fitted.");
            hasClipped |= sample.Status != ImuStatus.Valid;
        }

        var point = new WarmPoint(sumC / BlockSamples, forceMps2.Mean, rateDps.Mean);
        var (_, lastMps2, lastDps) = before ?? point;
        var shakes = hasClipped || forceMps2.Rms > StillnessDetector.MaxShakeMps2 || rateDps.Rms > MaxShakeDps;
        var hasShifted = (point.ForceMps2 - lastMps2).Length > StillnessDetector.MaxCreepMps2
            || (point.RateDps - lastDps).Length > MaxStepDps;
        return shakes || hasShifted
            ? throw new DeviceException(
                $"The fit is refused: the IMU moved at {point.TemperatureC:F1} deg C. Let it cool, and try again on a firm surface.")
            : point;
    }
}
