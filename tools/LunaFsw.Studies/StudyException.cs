using LunaFsw.Missions;
using LunaFsw.Missions.Text;

namespace LunaFsw.Studies;

/// <summary>The input is out of range, cannot be read, or asks for what cannot be done. No study returns NaN instead.</summary>
public sealed class StudyException : Exception
{
    /// <summary>Makes one, for a function of your own that a sweep is to find infeasible.</summary>
    /// <param name="message">The cause, in one line.</param>
    public StudyException(string message)
        : base(Printable.Escape(message))
    {
    }

    /// <summary>The numbers in a cause are written the same in every locale.</summary>
    internal static StudyException Of(FormattableString cause) => new(FormattableString.Invariant(cause));

    /// <summary>A study throws one kind of exception, whether a file or a number is at fault.</summary>
    internal static T Reading<T>(Func<T> read)
    {
        try
        {
            return read();
        }
        catch (InputException mistake)
        {
            throw new StudyException(mistake.Message);
        }
    }
}
