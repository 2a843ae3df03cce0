using LunaFsw.Devices;
using LunaFsw.Maths;
using LunaFsw.Signals;

namespace LunaFsw.Onboard.Calibrating;

/// <summary>Prompts for each face, and measures whichever is up once it is still. No key need be pressed, which would shake it.</summary>
/// <param name="wait">Lets that much time pass.</param>
internal sealed class SixPositionSurvey(IImu imu, Action<TimeSpan> wait, TextWriter prompts)
{
    /// <summary>As the uncalibrated chip sees it, so this includes its bias.</summary>
    private const double MaxTiltDeg = 20;
    private const int SilentPolls = 1000;
    private const int PatiencePolls = 300_000;

    private static readonly string[] Faces = ["+x", "-x", "+y", "-y", "+z", "-z"];

    private readonly Vec3?[] _meansMps2 = new Vec3?[Faces.Length];

    private string FacesLeft => string.Join(" ", Faces.Where((_, face) => _meansMps2[face] is null));

    /// <returns>The mean readings with +x, −x, +y, −y, +z and −z up.</returns>
    /// <exception cref="DeviceException">The IMU failed, or no new face came to rest for five minutes.</exception>
    public IReadOnlyList<Vec3> Run()
    {
        foreach (var pause in imu.BringUpInSteps())
        {
            wait(pause);
        }

        while (FacesLeft.Length > 0)
        {
            prompts.WriteLine($"Rest the IMU with one of these axes up, and let go: {FacesLeft}");
            prompts.WriteLine($"Measured {Faces[MeasureAnother()]}.");
        }

        return [.. _meansMps2.Select(mean => mean!.Value)];
    }

    private int MeasureAnother()
    {
        var stillness = new StillnessDetector();
        var (silentPolls, hasSaidTilted) = (0, false);
        for (var poll = 0; poll < PatiencePolls; poll++)
        {
            wait(TimeSpan.FromMilliseconds(1));
            var sample = imu.Read();
            silentPolls = sample.Status == ImuStatus.Missing ? silentPolls + 1 : 0;
            if (silentPolls == SilentPolls)
            {
                throw new DeviceException("The IMU has stopped giving samples; check its wiring.");
            }

            if (silentPolls > 0 || stillness.Add(sample) is not { } mean)
            {
                continue;
            }

            var axis = Enumerable.Range(0, 3).MaxBy(axis => Math.Abs(mean[axis]));
            var face = 2 * axis + (mean[axis] < 0 ? 1 : 0);
            var tiltDeg = Math.Acos(Math.Min(1, Math.Abs(mean[axis]) / mean.Length)) * Units.DegPerRad;
            if (_meansMps2[face] is null && tiltDeg <= MaxTiltDeg)
            {
                _meansMps2[face] = mean;
                return face;
            }

            if (_meansMps2[face] is null && !hasSaidTilted)
            {
                hasSaidTilted = true;
                prompts.WriteLine($"{Faces[face]} is {tiltDeg:F0}° from upright; bring it within {MaxTiltDeg}°.");
            }
        }

        throw new DeviceException($"The IMU never came to rest on {FacesLeft}.");
    }
}
