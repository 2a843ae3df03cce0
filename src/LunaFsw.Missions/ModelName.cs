using LunaFsw.Missions.Toml;

namespace LunaFsw.Missions;

/// <summary>
/// A chip as a file names it. A reader takes any name, and the program that needs the chip looks it up among its drivers.
/// So a log that names a user's chip opens without the user's code.
/// </summary>
/// <param name="Place">For messages. It is no part of the value.</param>
internal sealed record ModelName(string Name, InputPlace Place = default)
{
    public const int MaxLength = 40;

    public static ModelName Read(TomlTable table) => new(table.Text("model", MaxLength), table.PlaceOf("model"));

    public static ModelName? ReadOptional(TomlTable table) =>
        table.OptionalText("model", MaxLength) is { } name ? new(name, table.PlaceOf("model")) : null;

    /// <exception cref="ArgumentException">No file could name it, or it is among <paramref name="taken"/>.</exception>
    public static string RequireNew(string model, IEnumerable<string> taken)
    {
        ArgumentNullException.ThrowIfNull(model);
        return model.Length is 0 or > MaxLength || !model.All(letter => char.IsAsciiLetterOrDigit(letter) || letter is '-' or '_' or '.')
            ? throw new ArgumentException($"\"{model}\" is no model name; expected 1 to {MaxLength} letters, digits or -_.", nameof(model))
            : taken.Any(new ModelName(model).Is)
                ? throw new ArgumentException($"There is already a model \"{model}\"; choose another name.", nameof(model))
                : model;
    }

    public bool Is(string name) => Name.Equals(name, StringComparison.OrdinalIgnoreCase);

    public InputException Refusal(string problem, IEnumerable<string> expected) =>
        new(Place, $"\"{Name}\" {problem}; expected {string.Join(" or ", expected.Select(name => $"\"{name}\""))}");

    public bool Equals(ModelName? other) => other is not null && Is(other.Name);

    public override int GetHashCode() => Name.GetHashCode(StringComparison.OrdinalIgnoreCase);

    public override string ToString() => Name;
}
