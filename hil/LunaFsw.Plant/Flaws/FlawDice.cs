using LunaFsw.Maths;
using LunaFsw.Missions.Toml;
using LunaFsw.Plant.Chance;

namespace LunaFsw.Plant.Flaws;

/// <summary>Draws the sizes and directions of flaws. Each name has its own stream, so adding a flaw changes no other.</summary>
/// <param name="disperse">If not, every size is the usual one, and every direction is the same whatever the seed.</param>
internal sealed class FlawDice(ulong seed, bool disperse, string part = "as built")
{
    /// <summary>Of a build that is not dispersed. A test holds its directions away from the axes.</summary>
    private const ulong UsualSeed = 1;

    /// <summary>The dice of one thruster or sensor.</summary>
    public FlawDice For(string name) => new(seed, disperse, $"{part}/{name}");

    public double Size(string name, Spread size) =>
        disperse ? size.Low + (size.High - size.Low) * Stream(name).Uniform() : size.Usual;

    public double Share(string name, Spread percent) => Size(name, percent) / 100;

    public double Sign(string name) => Stream($"{name} sign").Uniform() > 0.5 ? 1 : -1;

    /// <summary>Plus or minus one on each axis.</summary>
    public Vec3 Signs(string name) => new(Sign($"{name} x"), Sign($"{name} y"), Sign($"{name} z"));

    /// <summary>Of that length, in any direction.</summary>
    public Vec3 Vector(string name, Spread size) => Stream($"{name} direction").NormalVector().Normalized() * Size(name, size);

    /// <summary>Of that length, at right angles to a unit vector.</summary>
    public Vec3 Across(Vec3 axis, string name, Spread size) =>
        axis.Cross(Stream($"{name} direction").NormalVector()).Normalized() * Size(name, size);

    public RandomStream Stream(string name) => new(disperse ? seed : UsualSeed, $"{part}/{name}");
}
