using System.Text.Json.Nodes;
using Edge.Control.Laws;
using Edge.Estimators.State;

namespace Edge.Control.Loops;

/// <summary>Runs a law so that nothing it does can reach beyond its own loop, and a failure costs little of what it has learned.</summary>
internal sealed class ContainedLaw : IPersistent
{
    private const int CleanStepsAfterAFault = 3;

    private readonly Func<IControlLaw> _create;
    private int _probation;

    // The state to go back to; null for that of a new law. It is not saved, since a restored state takes its place.
    private PackedState? _sound;
    private TimeSpan _sinceSound;
    private bool _wentBack;

    // How far the law's memory is behind the loop, after going back.
    private TimeSpan _behind;

    /// <param name="create">Makes a law that has learned nothing.</param>
    /// <param name="outputs">How many setpoints it has.</param>
    /// <param name="otherEstimates">For how many of a soft sensor's the output has room, after the law's own.</param>
    public ContainedLaw(Func<IControlLaw> create, int outputs, int otherEstimates = 0)
    {
        _create = create;
        Law = create();
        Input = new LawInput(outputs);
        Output = new LawOutput(outputs, Law.Estimates.Count + otherEstimates);
        Output.Clear();
    }

    public IControlLaw Law { get; private set; }

    /// <summary>Makes a law that has learned nothing.</summary>
    public Func<IControlLaw> Create => _create;

    public LawInput Input { get; }

    public LawOutput Output { get; }

    /// <summary>False from a fault until the law has made a few clean steps.</summary>
    public bool IsSound => _probation == 0;

    /// <summary>A state that failed even after going back to it, until somebody takes it for safe keeping.</summary>
    public JsonObject? Abandoned { get; set; }

    /// <returns>Whether the output may be used.</returns>
    public bool Step()
    {
        _sinceSound += Input.Elapsed;
        (Input.Elapsed, _behind) = (Input.Elapsed + _behind, TimeSpan.Zero);
        if (Try(Law) is not { } fault)
        {
            _probation = Math.Max(0, _probation - 1);
            return true;
        }

        // Where a new law fails too, the readings are to blame and not the memory.
        var poisoned = _wentBack && _sound is not null && Try(Clean()) is null;
        Output.Clear();
        if (poisoned)
        {
            (Abandoned, _sound) = (_sound!.Unpack(), null);
            Output.Note($"The calculation failed again ({fault}). It starts afresh from the configured model.");
        }
        else if (IsSound)
        {
            Output.Note($"The calculation failed ({fault}). It goes back to its last sound state.");
        }

        (Law, _probation, _wentBack) = (_create(), CleanStepsAfterAFault, true);
        if (_sound is not null)
        {
            StateArchive.Restore(Law, _sound.Unpack());
            _behind = _sinceSound;
        }

        return false;

        IControlLaw Clean()
        {
            Output.Clear();
            return _create();
        }
    }

    /// <summary>Makes the present state the one to go back to.</summary>
    public void MarkSound() => (_sound, _sinceSound, _wentBack) = (new PackedState(Law), _behind, false);

    public void Persist(StateArchive archive)
    {
        archive.Value("probation", ref _probation);
        archive.Value("behind", ref _behind);
        archive.Part("law", Law);
        if (archive.IsRestoring)
        {
            MarkSound();
        }
    }

    /// <returns>What went wrong.</returns>
    private string? Try(IControlLaw law)
    {
        try
        {
            law.Step(Input, Output);
            return NonFinite();
        }
        catch (Exception error) when (error is not OutOfMemoryException)
        {
            return $"{error.GetType().Name}: {error.Message}";
        }
    }

    private string? NonFinite() =>
        !Input.Wash && !Array.TrueForAll(Output.Setpoints, double.IsFinite) ? "a setpoint was not a finite number"
        : Array.Exists(Output.Estimates, double.IsInfinity) ? "an estimate was infinite"
        : null;
}
