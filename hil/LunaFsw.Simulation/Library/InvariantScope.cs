using System.Globalization;

namespace LunaFsw.Simulation;

/// <summary>A user's program may follow the machine's locale. The numbers in files, events and messages must not.</summary>
internal readonly struct InvariantScope : IDisposable
{
    private readonly CultureInfo _before = CultureInfo.CurrentCulture;

    public InvariantScope() => Use(CultureInfo.InvariantCulture);

    public void Dispose() => Use(_before);

    /// <summary>Setting it allocates, which is too slow for each frame of a whole flight.</summary>
    private static void Use(CultureInfo culture)
    {
        if (!ReferenceEquals(CultureInfo.CurrentCulture, culture))
        {
            CultureInfo.CurrentCulture = culture;
        }
    }
}
