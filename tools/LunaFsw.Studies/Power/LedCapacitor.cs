using LunaFsw.Power;

namespace LunaFsw.Studies.Power;

/// <summary>A supercapacitor that gives one flash, with the margin, as it falls from the bus voltage to an assumed half of it.</summary>
public sealed record LedCapacitor
{
    // The design study's section 4.8.
    private const double WhPerKg = 5, WPerKg = 1000;

    private const double LeastVoltageShare = 0.5;

    internal LedCapacitor(double flashW, double exposureS, double busV)
    {
        FlashJ = flashW * exposureS;
        var storedJ = FlashJ / (1 - LeastVoltageShare * LeastVoltageShare);
        CapacitanceF = 2 * storedJ / (busV * busV);
        MassKg = Math.Max(storedJ / Discharge.SecondsPerHour / WhPerKg, flashW / WPerKg);
    }

    /// <summary>What one flash takes from it.</summary>
    public double FlashJ { get; init; }

    /// <summary>The least that holds the flash.</summary>
    public double CapacitanceF { get; init; }

    /// <summary>By its power or its energy, whichever asks for more.</summary>
    public double MassKg { get; init; }
}
