using LunaFsw.Maths;
using LunaFsw.Missions.Text;
using LunaFsw.Missions.Toml;

namespace LunaFsw.Missions.Vehicles;

internal static class ImuAxesReader
{
    public const string Key = "axes";

    private const string Expected = "the body axes along which the chip's x, y and z point, such as [\"+y\", \"-x\", \"+z\"]";

    /// <returns>Null if the key is left out.</returns>
    public static ImuAxes? Read(TomlTable table)
    {
        if (table.OptionalTexts(Key, count: 3, VehicleReader.MaxNameLength, Expected) is not { } names)
        {
            return null;
        }

        var axes = new ImuAxes(Direction(names[0]), Direction(names[1]), Direction(names[2]));
        var handedness = axes.X.Cross(axes.Y).Dot(axes.Z);
        return handedness > 0 ? axes : throw new InputException(table.PlaceOf(Key), handedness == 0
            ? $"{axes} names a body axis twice; expected each of x, y and z once"
            : $"{axes} is left-handed, and no chip is; with that x and y, its z is \"{ImuAxes.NameOf(axes.X.Cross(axes.Y))}\". "
                + "'lunafsw calibrate --axes' finds the axes");

        // Word processors and web pages turn a minus into a dash.
        Vec3 Direction(string typed) =>
            ImuAxes.DirectionNamed(typed.Replace(" ", "").Replace('\u2212', '-').Replace('\u2013', '-').ToLowerInvariant().PadLeft(2, '+'))
            ?? throw new InputException(
                table.PlaceOf(Key), $"\"{Printable.Excerpt(typed)}\" is no axis; expected +x, -x, +y, -y, +z or -z");
    }
}
