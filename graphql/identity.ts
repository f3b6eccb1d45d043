import './audit';
import './invitation';
import './member';
import './organization';
import './password';
import './session';
import './two-factor';
