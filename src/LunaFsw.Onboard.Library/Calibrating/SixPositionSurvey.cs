using LunaFsw.Devices;
using LunaFsw.Maths;

namespace LunaFsw.Onboard.Calibrating;

/// <summary>Prompts for each face, and measures whichever is up once it is still.</summary>
internal sealed class SixPositionSurvey(RestingImu imu, TextWriter prompts)
{
    /// <summary>As the uncalibrated chip sees it, so this includes its bias.</summary>
    private const double MaxTiltDeg = 20;

    private static readonly string[] Faces = ["+x", "-x", "+y", "-y", "+z", "-z"];

    private readonly Vec3?[] _meansMps2 = new Vec3?[Faces.Length];
    private readonly double?[] _temperaturesC = new double?[Faces.Length];

    /// <summary>The mean over the faces measured. Null if the chip does not say.</summary>
    public double? TemperatureC => _temperaturesC.Average();

    private string FacesLeft => string.Join(" ", Faces.Where((_, face) => _meansMps2[face] is null));

    /// <returns>The mean readings with +x, −x, +y, −y, +z and −z up.</returns>
    /// <exception cref="DeviceException">The IMU failed, or no new face came to rest for five minutes.</exception>
    public IReadOnlyList<Vec3> Run()
    {
        imu.BringUp();
        while (FacesLeft.Length > 0)
        {
            prompts.WriteLine($"Rest the IMU with one of these axes up, and let go: {FacesLeft}");
            prompts.WriteLine($"Measured {Faces[MeasureAnother()]}.");
        }

        return [.. _meansMps2.Select(mean => mean!.Value)];
    }

    private int MeasureAnother()
    {
        var hasSaidTilted = false;
        foreach (var mean in imu.RestsMps2())
        {
            var axis = Enumerable.Range(0, 3).MaxBy(axis => Math.Abs(mean[axis]));
            var face = 2 * axis + (mean[axis] < 0 ? 1 : 0);
            var tiltDeg = Math.Acos(Math.Min(1, Math.Abs(mean[axis]) / mean.Length)) * Units.DegPerRad;
            if (_meansMps2[face] is null && tiltDeg <= MaxTiltDeg)
            {
                (_meansMps2[face], _temperaturesC[face]) = (mean, imu.TemperatureC);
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
