from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
FLEET = ROOT / "examples" / "fleet"
HILLSIDE = FLEET / "hillside.vrp"
STORED = ROOT / "tests" / "stored" / "0.1.0"  # Files written by that release. Never edit them.
